namespace DbcGate.Dbc;

/// <summary>An attribute that has been given a value (<c>BA_</c>).</summary>
public sealed record AttributeEntry
{
    internal AttributeEntry(string name, AttributeValue value, SourcePosition position) =>
        (Name, Value, Position) = (name, value, position);

    /// <summary>The attribute's name.</summary>
    public string Name { get; internal init; }

    /// <summary>Its value.</summary>
    public AttributeValue Value { get; internal init; }

    /// <summary>Where it is given.</summary>
    public SourcePosition Position { get; internal init; }
}
