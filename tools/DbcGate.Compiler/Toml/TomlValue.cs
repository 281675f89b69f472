using DbcGate.Dbc;

namespace DbcGate.Compiler;

/// <summary>
/// A value and its place. <see cref="Content"/> is a string, a long, a <see cref="DbcNumber"/>, a bool, a list of values,
/// a <see cref="TomlSection"/>, or null for what no key takes: dates, infinity and NaN.
/// </summary>
internal sealed record TomlValue(object? Content, SourcePosition Position);
