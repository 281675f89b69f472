namespace DbcGate.Dbc;

/// <summary>A statement that has no place in the model: it is unknown, broken, or about something that does not exist. Saving keeps it.</summary>
/// <param name="Text">The statement.</param>
/// <param name="Position">Where it is.</param>
public sealed record UnknownStatement(string Text, SourcePosition Position);
