namespace DbcGate.Codec;

/// <summary>Whole and fixed-point numbers as text. nanoFramework's own formatting allocates, and has a history of faults.</summary>
internal static class Digits
{
    /// <summary>The most bytes that <see cref="Write"/> takes: a sign, 19 digits and a point.</summary>
    public const int MaxWidth = 21;

    /// <summary>
    /// Writes value / 10^decimals, without trailing zeros, so that it ends before <paramref name="end"/>, and returns where it starts.
    /// Digits come lowest first, so writing backward needs no second pass. The value must not be <see cref="long.MinValue"/>.
    /// </summary>
    public static int Write(long value, int decimals, byte[] buffer, int end)
    {
        long left = value < 0 ? -value : value;
        if (decimals != 0)
        {
            for (; decimals != 0 && left % 10 == 0; decimals--)
            {
                left /= 10;
            }

            if (decimals != 0)
            {
                for (; decimals != 0; decimals--, left /= 10)
                {
                    buffer[--end] = (byte)('0' + (int)(left % 10));
                }

                buffer[--end] = (byte)'.';
            }
        }

        do
        {
            buffer[--end] = (byte)('0' + (int)(left % 10));
            left /= 10;
        }
        while (left != 0);

        if (value < 0)
        {
            buffer[--end] = (byte)'-';
        }

        return end;
    }

    /// <summary>The most bytes that <see cref="Write"/> takes for this value or any nearer to zero with its sign.</summary>
    public static int Width(long value, int decimals)
    {
        int digits = 0;
        for (long left = value; left != 0; left /= 10)
        {
            digits++;
        }

        return (digits > decimals ? digits : decimals + 1) + (decimals > 0 ? 1 : 0) + (value < 0 ? 1 : 0);
    }

    /// <summary>Writes the low <paramref name="digits"/> hexadecimal digits forward, and returns the position after them.</summary>
    public static int WriteHex(int value, int digits, byte[] buffer, int position)
    {
        while (digits-- > 0)
        {
            int digit = (value >> (4 * digits)) & 15;
            buffer[position++] = (byte)(digit + (digit < 10 ? '0' : 'A' - 10));
        }

        return position;
    }
}
