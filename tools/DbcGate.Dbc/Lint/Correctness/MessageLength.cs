namespace DbcGate.Dbc.Lint;

internal static class MessageLength
{
    private const int LongestJ1939 = 1785;

    private static readonly int[] FdLengths = [12, 16, 20, 24, 32, 48, 64];

    public static Rule Rule { get; } =
        new("DBC100", "message-length", "No frame has the length of a message.", Check);

    private static void Check(Database database, Report report)
    {
        // J1939 sends a longer message in parts.
        foreach (var message in database.Messages.Where(message => message.Length > 8))
        {
            var has = $"message '{message}' has {message.Length} bytes";
            if (message.Length > (message.IsJ1939 ? LongestJ1939 : Limits.FrameBytes))
            {
                report.Error(
                    message.Position, $"{has}, more than {(message.IsJ1939 ? "J1939's 1,785" : "CAN FD's 64")}; correct the length");
            }
            else if (!message.IsJ1939 && !FdLengths.Contains(message.Length))
            {
                report.Error(message.Position,
                    $"{has}, which no CAN or CAN FD frame has; make it {FdLengths.First(length => length > message.Length)}");
            }
            else if (!message.IsJ1939 && message is { IsDeclaredFd: false, FrameFormat: { } format })
            {
                report.Warn(message.Position, $"{has}, but its VFrameFormat is {format}; make it CAN FD, or give it at most 8");
            }
        }
    }
}
