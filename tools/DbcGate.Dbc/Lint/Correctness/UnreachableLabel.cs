namespace DbcGate.Dbc.Lint;

internal static class UnreachableLabel
{
    public static Rule Rule { get; } =
        new("DBC105", "unreachable-label", "A label is for a raw value that the signal cannot have.", Check);

    private static void Check(Database database, Report report)
    {
        foreach (var signal in database.AllSignals())
        {
            if (signal.RawLimits() is var (low, high)
                && signal.Labels.FirstOrDefault(label => label.Raw < low || label.Raw > high) is { } label)
            {
                var remedy = signal.IsSigned && label.Raw > 0 && label.Raw <= high - low
                    ? $"write it as {label.Raw - (high - low + 1)}, or make the signal unsigned"
                    : "labels take raw values, not physical ones";
                report.Warn(
                    signal.LabelsPosition.Line > 0 ? signal.LabelsPosition : signal.Position,
                    $"signal '{signal}' has a label for {label.Raw}, but its {signal.BitsText()} hold {low} to {high}; {remedy}");
            }
        }
    }
}
