namespace DbcGate.Dbc;

/// <summary>How a signal's bits lie in the frame. Bit n of a frame is bit n % 8 of byte n / 8, and bit 0 of a byte is its lowest.</summary>
public enum ByteOrder
{
    /// <summary>Little-endian, <c>@1</c>. The start bit is the least significant one.</summary>
    Intel,

    /// <summary>Big-endian, <c>@0</c>. The start bit is the most significant one; after bit 0 of a byte comes bit 7 of the next.</summary>
    Motorola,
}
