namespace DbcGate.Traces.Text;

internal enum LineKind
{
    Frame,
    ErrorFrame,

    /// <summary>A header, a comment or an event that is no CAN frame.</summary>
    Other,
    Damaged,
}
