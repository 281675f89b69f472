namespace DbcGate.Dbc;

/// <summary>Signals of one message that are updated together (<c>SIG_GROUP_</c>).</summary>
/// <param name="Name">The group's name.</param>
/// <param name="Signals">Its members.</param>
/// <param name="Repetitions">The number of repetitions, nearly always 1.</param>
public sealed record SignalGroup(string Name, IReadOnlyList<Signal> Signals, int Repetitions = 1)
{
    /// <summary>Where it is defined.</summary>
    public SourcePosition Position { get; internal init; }

    /// <summary>Members that the file names and the message lacks.</summary>
    internal IReadOnlyList<string> Missing { get; init; } = [];
}
