namespace DbcGate.Codec;

/// <summary>Why the <see cref="Encoder"/> made no frame.</summary>
internal enum Refusal
{
    None,
    UnknownMessage,
    UnknownSignal,

    /// <summary>Neither a number nor one of the signal's labels.</summary>
    BadValue,

    /// <summary>Beyond the DBC's minimum or maximum.</summary>
    OutOfRange,

    /// <summary>Too large for the signal's bits, or the signal is outside the frame.</summary>
    DoesNotFit,

    /// <summary>The values cannot be in one frame: different pages, shared bits, or a signal given twice.</summary>
    Conflict,
}
