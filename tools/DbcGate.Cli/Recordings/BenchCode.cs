namespace DbcGate.Cli.Recordings;

/// <summary>
/// The diagnostic codes of decode, plot, watch, send and verify. Those of the sources are in <see cref="Traces.TraceProblem"/>.
/// </summary>
internal static class BenchCode
{
    public const string UnknownName = "DBC320";
    public const string NothingToDraw = "DBC321";
    public const string CannotDraw = "DBC322";
    public const string OtherChannel = "DBC323";
    public const string Broker = "DBC330";
    public const string CannotVerify = "DBC331";
}
