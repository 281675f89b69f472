namespace DbcGate.Dbc.Lint;

internal static class FrameFormatMismatch
{
    public static Rule Rule { get; } =
        new("DBC110", "frame-format", "VFrameFormat disagrees with the identifier.", Check);

    private static void Check(Database database, Report report)
    {
        foreach (var message in database.Messages)
        {
            var contradicts =
                message.FrameFormat?.StartsWith(message.IsExtended ? "Standard" : "Extended", StringComparison.Ordinal) == true;
            if (contradicts && message.OwnAttributes?.Own(UsualAttributes.FrameFormat) is { } entry)
            {
                var actual = message.IsExtended ? "an extended" : "a standard";
                report.Warn(entry.Position,
                    $"message '{message}' has {actual} identifier, which counts, but the format {message.FrameFormat}; correct one");
            }
        }
    }
}
