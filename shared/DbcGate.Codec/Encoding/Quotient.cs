namespace DbcGate.Codec;

/// <summary>An exact fraction, rounded once: to an integer of a given width, or to an IEEE float.</summary>
internal sealed class Quotient(ExactNumber dividend, ExactNumber divisor)
{
    private readonly bool _negative = dividend.Sign * divisor.Sign < 0;
    private readonly ExactNumber _two = ExactNumber.Of(2);
    private ExactNumber _rest = dividend.WithSign(1);
    private ExactNumber _unit = divisor.WithSign(1);

    /// <summary>The result, in the low bits; the bits above a signal's length mean nothing.</summary>
    public long Bits { get; private set; }

    /// <summary>Rounds to the nearest integer, halves away from zero. False if that does not fit.</summary>
    public bool ToInteger(int length, bool signed)
    {
        long size = _rest.Sign == 0 ? 0 : _rest.QuickQuotient(_unit);
        if (size < 0)
        {
            // (2a + b) / 2b, cut off, is a / b rounded.
            _rest = _rest.Times(_two).Plus(_unit);
            _unit = _unit.Times(_two);
            int top = Normalise();
            if (top > 63)
            {
                return false;
            }

            size = TakeBits(top + 1);
        }

        Bits = _negative ? -size : size;
        if (size == 0 || !signed)
        {
            return size == 0 || (!_negative && (length == 64 || size >>> length == 0));
        }

        return (_negative ? size - 1 : size) >>> (length - 1) == 0;
    }

    /// <summary>Rounds to the nearest float of 32 or 64 bits, halves to even. False if that is infinite.</summary>
    public bool ToFloat(int length)
    {
        Bits = 0;
        if (_rest.Sign == 0)
        {
            return true;
        }

        int fractionBits = length == 32 ? 23 : 52;
        int bias = length == 32 ? 127 : 1023;
        int exponent = Normalise() + bias;
        if (exponent > 2 * bias)
        {
            return false;
        }

        // A subnormal number has fewer bits. One more is taken, for rounding.
        long bits = TakeBits(fractionBits + 2 + (exponent < 1 ? exponent - 1 : 0));
        bool up = (bits & 1) != 0 && ((bits & 2) != 0 || _rest.Sign != 0);
        bits = (bits >>> 1) + (up ? 1 : 0);

        // The leading one adds itself to the exponent, and so does a carry out of the fraction.
        bits += exponent < 1 ? 0 : (long)(exponent - 1) << fractionBits;
        Bits = _negative && bits != 0 ? bits | (1L << (length - 1)) : bits;
        return bits >>> fractionBits <= 2 * bias;
    }

    /// <summary>Scales until unit &lt;= rest &lt; 2 x unit, and returns the power of two that was taken out.</summary>
    private int Normalise()
    {
        int exponent = 0;
        ExactNumber stride = ExactNumber.Of(1 << 13);
        for (; _rest.CompareSize(_unit) >= 0; exponent += 13)
        {
            _unit = _unit.Times(stride);
        }

        for (ExactNumber next = _rest.Times(stride); next.CompareSize(_unit) < 0; next = _rest.Times(stride))
        {
            _rest = next;
            exponent -= 13;
        }

        for (; _rest.CompareSize(_unit) < 0; exponent--)
        {
            _rest = _rest.Times(_two);
        }

        return exponent;
    }

    private long TakeBits(int count)
    {
        long bits = 0;
        for (int i = 0; i < count; i++)
        {
            bits <<= 1;
            if (_rest.CompareSize(_unit) >= 0)
            {
                _rest = _rest.Minus(_unit);
                bits |= 1;
            }

            _rest = _rest.Times(_two);
        }

        return bits;
    }
}
