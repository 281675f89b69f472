namespace DbcGate.Dbc.Syntax;

/// <summary>Ends the reading of one statement. It never leaves the parser.</summary>
internal sealed class SyntaxException(int offset, string message, string code = Codes.Unreadable) : Exception(message)
{
    public int Offset { get; } = offset;

    public string Code { get; } = code;
}
