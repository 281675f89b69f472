namespace DbcGate.Codec;

internal sealed partial class ExactNumber
{
    /// <summary>A little more than the 400 digits, and the 1E±400, that a DBC's numbers may have. It bounds all the arithmetic.</summary>
    private const int Limit = 420;

    /// <summary>Reads <c>-40</c>, <c>.5</c>, <c>1e-3</c> or <c>0x1F</c>; null for anything else.</summary>
    public static ExactNumber? Parse(byte[] text, int offset, int count)
    {
        if (count <= 0 || count > Limit)
        {
            return null;
        }

        int end = offset + count;
        int sign = text[offset] == '-' ? -1 : 1;
        offset += sign < 0 || text[offset] == '+' ? 1 : 0;
        return end - offset > 2 && text[offset] == '0' && (text[offset + 1] | 0x20) == 'x'
            ? ParseHex(text, offset + 2, end, sign)
            : ParseDecimal(text, offset, end, sign);
    }

    private static ExactNumber? ParseHex(byte[] text, int offset, int end, int sign)
    {
        ExactNumber value = Of(0);
        for (int i = offset; i < end; i++)
        {
            int letter = text[i] | 0x20;
            int digit = IsDigit(text[i]) ? text[i] - '0' : letter >= 'a' && letter <= 'f' ? letter - 'a' + 10 : -1;
            if (digit < 0 || end - offset > 32)
            {
                return null;
            }

            value = value.Times(Of(16)).Plus(Of(digit));
        }

        return value.WithSign(sign);
    }

    private static ExactNumber? ParseDecimal(byte[] text, int offset, int end, int sign)
    {
        int point = SkipDigits(text, offset, end);
        bool hasPoint = point < end && text[point] == '.';
        int stop = hasPoint ? SkipDigits(text, point + 1, end) : point;
        int decimals = hasPoint ? stop - point - 1 : 0;
        int digits = point - offset + decimals;
        int exponent = stop == end ? 0 : ParseExponent(text, stop, end);
        if (digits == 0 || exponent > Limit || exponent < -Limit)
        {
            return null;
        }

        // The bias keeps the division's operand positive, so that it rounds down.
        int lastPlace = exponent - decimals + (4 * Limit);
        int place = lastPlace % 4;
        int[] limbs = new int[(digits + place + 3) / 4];
        for (int i = stop - 1; i >= offset; i--)
        {
            if (i != point)
            {
                int within = place % 4;
                limbs[place / 4] += (text[i] - '0') * (within == 0 ? 1 : within == 1 ? 10 : within == 2 ? 100 : 1000);
                place++;
            }
        }

        return new ExactNumber(sign, limbs, (lastPlace / 4) - Limit);
    }

    // Anything but a good exponent gives a number past the limit.
    private static int ParseExponent(byte[] text, int offset, int end)
    {
        if ((text[offset++] | 0x20) != 'e' || offset == end)
        {
            return int.MaxValue;
        }

        int sign = text[offset] == '-' ? -1 : 1;
        offset += sign < 0 || text[offset] == '+' ? 1 : 0;
        if (offset == end || SkipDigits(text, offset, end) != end)
        {
            return int.MaxValue;
        }

        int exponent = 0;
        while (offset < end && exponent <= Limit)
        {
            exponent = (exponent * 10) + (text[offset++] - '0');
        }

        return sign * exponent;
    }

    private static int SkipDigits(byte[] text, int offset, int end)
    {
        while (offset < end && IsDigit(text[offset]))
        {
            offset++;
        }

        return offset;
    }

    private static bool IsDigit(int letter) => letter >= '0' && letter <= '9';
}
