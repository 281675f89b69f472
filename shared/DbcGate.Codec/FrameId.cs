namespace DbcGate.Codec;

/// <summary>
/// A frame's identifier and format as one non-negative <see cref="int"/>: the identifier in the low 29 bits, then these flags.
/// The sign bit stays clear because nanoCLR shifts and divides signed and unsigned values by rules of its own.
/// </summary>
public static class FrameId
{
    /// <summary>The bits that hold the identifier.</summary>
    public const int Mask = 0x1FFFFFFF;

    /// <summary>Set for a 29-bit identifier.</summary>
    public const int Extended = 0x20000000;

    /// <summary>Set for a remote frame.</summary>
    public const int Remote = 0x40000000;
}
