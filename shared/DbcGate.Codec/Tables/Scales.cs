namespace DbcGate.Codec;

/// <summary>The distinct factors and offsets. Where they fit, a value is (raw * factor + offset) / 10^decimals in 64 bits.</summary>
internal sealed class Scales
{
    private const int MaxDecimals = 18;
    private const int DoesNotFit = 255;

    public readonly long[] Factors;
    public readonly long[] Offsets;
    public readonly byte[] Decimals;

    /// <summary>Scale i's factor at 2i and its offset at 2i + 1, exactly. Null when no signal is wide.</summary>
    public BigNumber[]? Exact;

    public Scales(TableCursor cursor)
    {
        int count = cursor.Count();
        TableCursor.Require(count <= TableFormat.MaxScales, "it has too many scales");
        Factors = new long[count];
        Offsets = new long[count];
        Decimals = new byte[count];
        Exact = new BigNumber[2 * count];
        for (int i = 0; i < count; i++)
        {
            BigNumber factor = Exact[2 * i] = ReadNumber(cursor);
            BigNumber offset = Exact[(2 * i) + 1] = ReadNumber(cursor);
            int decimals = -(factor.Exponent < offset.Exponent ? factor.Exponent : offset.Exponent);
            decimals = decimals < 0 ? 0 : decimals;
            Factors[i] = Scaled(factor, decimals);
            Offsets[i] = Scaled(offset, decimals);
            bool fits = decimals <= MaxDecimals && Factors[i] != long.MinValue && Offsets[i] != long.MinValue;
            Decimals[i] = (byte)(fits ? decimals : DoesNotFit);
        }
    }

    /// <summary>Whether 64-bit arithmetic is exact for every raw value of <paramref name="bits"/> bits.</summary>
    public bool Fits(int scale, int bits)
    {
        long factor = Factors[scale] < 0 ? -Factors[scale] : Factors[scale];
        long offset = Offsets[scale] < 0 ? -Offsets[scale] : Offsets[scale];
        return Decimals[scale] != DoesNotFit && bits < 63 && factor <= (long.MaxValue - offset) >> bits;
    }

    private static BigNumber ReadNumber(TableCursor cursor)
    {
        int limbs = cursor.Signed(TableFormat.MaxLimbs);
        var number = new BigNumber(limbs < 0 ? -limbs : limbs) { IsNegative = limbs < 0 };
        while (number.Count < number.Limbs.Length)
        {
            number.Limbs[number.Count++] = cursor.Number(0, BigNumber.Base - 1);
        }

        if (limbs != 0)
        {
            TableCursor.Require(number.Limbs[number.Count - 1] != 0, "a number starts with zeros");
            number.Exponent = cursor.Signed(TableFormat.MaxExponent);
        }

        return number;
    }

    /// <summary>The number times 10^<paramref name="decimals"/>, or <see cref="long.MinValue"/> if that has more than 18 digits.</summary>
    private static long Scaled(BigNumber number, int decimals)
    {
        int zeros = number.Exponent + decimals;
        if (number.Count == 0)
        {
            return 0;
        }

        if (number.DigitCount + zeros > 18)
        {
            return long.MinValue;
        }

        long value = 0;
        for (int i = number.Count - 1; i >= 0; i--)
        {
            value = (value * BigNumber.Base) + number.Limbs[i];
        }

        for (; zeros > 0; zeros--)
        {
            value *= 10;
        }

        return number.IsNegative ? -value : value;
    }
}
