namespace DbcGate.Dbc;

/// <summary>A named list of labels.</summary>
/// <param name="Name">The table's name.</param>
/// <param name="Labels">Its labels.</param>
public sealed record ValueTable(string Name, IReadOnlyList<ValueLabel> Labels)
{
    /// <summary>Where it is defined.</summary>
    public SourcePosition Position { get; internal init; }
}
