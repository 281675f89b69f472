using DbcGate.Dbc;

namespace DbcGate.Compiler;

/// <summary>A string of a TOML file and its place.</summary>
internal sealed record TomlText(string Text, SourcePosition Position);
