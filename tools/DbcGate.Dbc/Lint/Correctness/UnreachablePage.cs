namespace DbcGate.Dbc.Lint;

internal static class UnreachablePage
{
    public static Rule Rule { get; } =
        new("DBC102", "unreachable-page", "A signal is on a page that its switches can never select.", Check);

    private static void Check(Database database, Report report)
    {
        var presence = new Presence();
        foreach (var signal in database.AllSignals().Where(signal => signal.OwnFault is null))
        {
            foreach (var (@switch, ranges) in signal.Conditions)
            {
                var highest = (ulong)@switch.RawLimits()!.Value.High;
                var holds = $"switch '{@switch}' has {@switch.BitsText()} and ends at {highest}";
                if (ranges[0].Low > highest)
                {
                    report.Error(signal.Position,
                        $"signal '{signal}' is on page {ranges[0].Low}, but {holds}; correct the page, or widen the switch");
                }
                else if (ranges[^1].High > highest)
                {
                    report.Warn(signal.Position, $"signal '{signal}' is on pages up to {ranges[^1].High}, but {holds}; correct the range");
                }
            }

            if (presence.Of(signal).FirstOrDefault(demand => demand.Value.Count == 0).Key is { } torn)
            {
                report.Error(signal.Position,
                    $"signal '{signal}' needs switch '{torn}' to have two values at once, and never appears; correct SG_MUL_VAL_");
            }
        }
    }
}
