namespace DbcGate.Dbc;

/// <summary>The text for one raw value.</summary>
/// <param name="Raw">The raw value, as the file has it.</param>
/// <param name="Text">The label.</param>
public sealed record ValueLabel(Int128 Raw, string Text);
