namespace DbcGate.Codec;

// For callers that judge the finished frame, with its start values and its rounding, before they send it.
internal sealed partial class Encoder
{
    /// <summary>The signals of the message that was begun, in the table's order.</summary>
    public SignalEncoding[] Signals => _signals;

    /// <summary>What the payload holds in the place of a signal that is present.</summary>
    public long BitsOf(SignalEncoding signal) => _draft.Merge(signal, 0);
}
