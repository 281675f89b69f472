namespace DbcGate.Cli.Watching;

/// <summary>Where a value came from: a channel or a gateway's prefix, and a J1939 address or -1.</summary>
internal readonly record struct WatchSender(string Origin, int Address);
