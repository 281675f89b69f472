namespace DbcGate.Dbc.Syntax;

/// <summary>A statement that says something about an object defined elsewhere.</summary>
internal abstract record TargetedStatement(Keyword Keyword, Target Target) : Statement(Keyword);
