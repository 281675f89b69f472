using DbcGate.Dbc.Syntax;

namespace DbcGate.Dbc;

/// <summary>A broken statement that keeps a signal from being decoded. It follows the signal through renaming and saving.</summary>
/// <param name="Keyword">The kind of statement.</param>
/// <param name="Rest">Its text after the signal's name.</param>
/// <param name="Fault">What was reported about it.</param>
internal sealed record Obstacle(Keyword Keyword, string Rest, Diagnostic Fault);
