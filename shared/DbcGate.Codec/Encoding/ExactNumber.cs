namespace DbcGate.Codec;

/// <summary>
/// A decimal number of any size, for the encoder: the device has no BigInteger, and in doubles 0.35 / 0.1 rounds to 3.
/// Its value is the sum of limbs[i] x 10000^(shift + i). Products of two limbs fit an int, so no long is needed.
/// </summary>
internal sealed partial class ExactNumber
{
    private const int Base = 10_000;

    private readonly int[] _limbs;
    private readonly int _shift;

    // Zero limbs at either end lie outside [low, high), in the same units as the shift.
    private readonly int _low;
    private readonly int _high;

    private ExactNumber(int sign, int[] limbs, int shift)
    {
        int first = 0;
        int end = limbs.Length;
        while (end > 0 && limbs[end - 1] == 0)
        {
            end--;
        }

        while (first < end && limbs[first] == 0)
        {
            first++;
        }

        _limbs = limbs;
        _shift = end == 0 ? 0 : shift;
        _low = _shift + first;
        _high = _shift + end;
        Sign = end == 0 ? 0 : sign;
    }

    /// <summary>-1, 0 or 1.</summary>
    public int Sign { get; }

    public bool IsWhole => _low >= 0;

    /// <summary>A number from 0 to 9999.</summary>
    public static ExactNumber Of(int value) => new(1, new int[] { value }, 0);

    public ExactNumber WithSign(int sign) => new(sign, _limbs, _shift);

    public ExactNumber Minus(ExactNumber other) => Plus(other.WithSign(-other.Sign));

    public ExactNumber Plus(ExactNumber other)
    {
        if (other.Sign == 0)
        {
            return this;
        }

        if (CompareSize(other) < 0)
        {
            return other.Plus(this);
        }

        int from = _low < other._low ? _low : other._low;
        int[] sum = new int[_high + 1 - from];
        int direction = Sign * other.Sign;
        int carry = 0;
        for (int i = 0; i < sum.Length; i++)
        {
            int limb = At(from + i) + (direction * other.At(from + i)) + carry;
            carry = limb < 0 ? -1 : limb >= Base ? 1 : 0;
            sum[i] = limb - (carry * Base);
        }

        return new ExactNumber(Sign, sum, from);
    }

    public ExactNumber Times(ExactNumber other)
    {
        int[] product = new int[_high - _low + other._high - other._low];
        for (int j = other._low; j < other._high; j++)
        {
            int by = other.At(j);
            int at = j - other._low;
            int carry = 0;
            for (int i = _low; i < _high; i++)
            {
                carry += product[at] + (_limbs[i - _shift] * by);
                product[at++] = carry % Base;
                carry /= Base;
            }

            product[at] = carry;
        }

        return new ExactNumber(Sign * other.Sign, product, _low + other._low);
    }

    public int CompareTo(ExactNumber other) => Sign != other.Sign ? Sign - other.Sign : Sign * CompareSize(other);

    /// <summary>Compares without regard to sign.</summary>
    public int CompareSize(ExactNumber other)
    {
        if (Sign == 0 || other.Sign == 0)
        {
            return (Sign * Sign) - (other.Sign * other.Sign);
        }

        int difference = _high - other._high;
        for (int i = _high - 1; difference == 0 && (i >= _low || i >= other._low); i--)
        {
            difference = At(i) - other.At(i);
        }

        return difference;
    }

    /// <summary>The size of this / <paramref name="divisor"/>, halves rounded up, if longs can do the division; otherwise -1.</summary>
    public long QuickQuotient(ExactNumber divisor)
    {
        int from = _low < divisor._low ? _low : divisor._low;
        if (_high - from > 4 || divisor._high - from > 4)
        {
            return -1;
        }

        long above = 0;
        long below = 0;
        for (int i = from + 3; i >= from; i--)
        {
            above = (above * Base) + At(i);
            below = (below * Base) + divisor.At(i);
        }

        return (above + above + below) / (below + below);
    }

    private int At(int place) => place >= _low && place < _high ? _limbs[place - _shift] : 0;
}
