namespace DbcGate.Dbc;

/// <summary>An attribute that has been given a value (<c>BA_</c>).</summary>
/// <param name="Name">The attribute's name.</param>
/// <param name="Value">Its value.</param>
/// <param name="Position">Where it is given.</param>
public sealed record AttributeEntry(string Name, AttributeValue Value, SourcePosition Position);
