namespace DbcGate.Codec;

/// <summary>
/// Takes an IEEE single or double of <c>length</c> bits apart: its value is mantissa * 2^exponent. The device does no floating-point
/// arithmetic, since its precision depends on how the runtime was built.
/// </summary>
internal static class FloatBits
{
    public static bool IsFinite(long bits, int length) => Field(bits, length) != (length == 32 ? 0xFF : 0x7FF);

    public static bool IsNegative(long bits, int length) => bits << -length < 0;

    public static long Mantissa(long bits, int length)
    {
        long hidden = 1L << FractionBits(length);
        return (bits & (hidden - 1)) | (Field(bits, length) == 0 ? 0 : hidden);
    }

    public static int Exponent(long bits, int length)
    {
        int field = Field(bits, length);
        return (field == 0 ? 1 : field) - (length == 32 ? 127 : 1023) - FractionBits(length);
    }

    private static int FractionBits(int length) => length == 32 ? 23 : 52;

    private static int Field(long bits, int length) => (int)(bits >> FractionBits(length)) & (length == 32 ? 0xFF : 0x7FF);
}
