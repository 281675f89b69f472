using DbcGate.Dbc;

namespace DbcGate.Cli.Bench;

/// <summary>A value as the record must spell it, and as a number (NaN for none) to hold against its deadband.</summary>
internal sealed record ProbeValue(Signal Signal, RecordValue Expected, double Number, double Deadband)
{
    // Twice the deadband, because the value that the gateway compares with may itself be one deadband from the last frame's.
    public bool DiffersFrom(ProbeValue other) =>
        Expected != other.Expected && (Deadband == 0 || Math.Abs(Number - other.Number) > 2 * Deadband);
}
