namespace DbcGate.Cli.Recordings;

internal static class Plural
{
    public static string Of(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";
}
