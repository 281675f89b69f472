namespace DbcGate.Cli.Watching;

/// <summary>One row of the table at one moment.</summary>
internal sealed record WatchLine(
    string Message, string Signal, string Value, string Unit, string Label, double? Rate, double AgeSeconds, bool HasChanged, bool IsStale);
