namespace DbcGate.Dbc.Syntax;

/// <summary>The <c>//</c> and <c>/* */</c> comments above a statement and at the end of its line, with their marks.</summary>
internal sealed record Remarks(string? Above, string? Beside);
