namespace DbcGate.Dbc;

/// <summary>A statement that has no place in the model: it is unknown, broken, or about nothing. Saving keeps it.</summary>
public sealed record UnknownStatement
{
    internal UnknownStatement(string text, SourcePosition position) => (Text, Position) = (text, position);

    /// <summary>The statement.</summary>
    public string Text { get; internal init; }

    /// <summary>Where it is.</summary>
    public SourcePosition Position { get; internal init; }
}
