namespace DbcGate.Dbc.Lint;

/// <summary>What several rules ask of the model.</summary>
internal static class Subjects
{
    /// <summary>The signals of all messages; independent signals are never on the bus, and are not judged.</summary>
    public static IEnumerable<Signal> AllSignals(this Database database) => database.Messages.SelectMany(message => message.Signals);

    /// <summary>The raw values that an integer signal can have; null for a float, or for an impossible length.</summary>
    public static (Int128 Low, Int128 High)? RawLimits(this Signal signal) =>
        signal.ValueKind != SignalValueKind.Integer || signal.Length is < 1 or > 64 || signal.Format.OrderCode > 1 ? null
        : signal.IsSigned ? (-(Int128.One << (signal.Length - 1)), (Int128.One << (signal.Length - 1)) - 1)
        : (0, (Int128.One << signal.Length) - 1);

    /// <summary>Such as "8 unsigned bits".</summary>
    public static string BitsText(this Signal signal) =>
        $"{signal.Length} {(signal.IsSigned ? "signed" : "unsigned")} bit{(signal.Length == 1 ? "" : "s")}";

    public static string KindText(this AttributeTarget kind) => kind switch
    {
        AttributeTarget.EnvironmentVariable => "environment variable",
        AttributeTarget.NodeMessage => "node and message",
        AttributeTarget.NodeSignal => "node and signal",
        AttributeTarget.NodeEnvironmentVariable => "node and environment variable",
        _ => kind.ToString().ToLowerInvariant(),
    };
}
