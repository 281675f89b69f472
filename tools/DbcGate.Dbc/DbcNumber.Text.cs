using System.Globalization;
using System.Numerics;

namespace DbcGate.Dbc;

public readonly partial struct DbcNumber
{
    /// <summary>
    /// The most digits, and the largest power of ten, in a number that is read. Every double fits, even written out in full.
    /// </summary>
    internal const int Limit = 400;

    /// <summary>Reads a number such as <c>-40</c>, <c>.5</c> or <c>3.4E+038</c>, the same in every locale.</summary>
    /// <exception cref="FormatException">It is no number, has over 400 digits, or lies beyond 1E±400.</exception>
    public static DbcNumber Parse(ReadOnlySpan<char> text) =>
        TryParse(text, out var number)
            ? number
            : throw new FormatException($"'{Printable.Excerpt(text)}' is not a number within 1E±{Limit}.");

    /// <summary>Reads a number as <see cref="Parse"/> does, and tells whether it could.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out DbcNumber number)
    {
        number = default;
        var negative = text is ['-', ..];
        text = text is ['-' or '+', ..] ? text[1..] : text;
        var exponent = 0;
        if (text.IndexOfAny('e', 'E') is >= 0 and var e)
        {
            if (!int.TryParse(text[(e + 1)..], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out exponent)
                || exponent is < -2 * Limit or > 2 * Limit)
            {
                return false;
            }

            text = text[..e];
        }

        var point = text.IndexOf('.');
        var whole = point < 0 ? text : text[..point];
        var fraction = point < 0 ? [] : text[(point + 1)..];
        var count = whole.Length + fraction.Length;
        if (count is 0 or > Limit || whole.ContainsAnyExceptInRange('0', '9') || fraction.ContainsAnyExceptInRange('0', '9'))
        {
            return false;
        }

        var digits = count <= 18
            ? Append(Append(0, whole), fraction)
            : BigInteger.Parse(string.Concat(whole, fraction), CultureInfo.InvariantCulture);
        var read = new DbcNumber(negative ? -digits : digits, exponent - fraction.Length);
        if (exponent != 0 && !read.IsReadable)
        {
            return false;
        }

        number = read;
        return true;
    }

    /// <summary>Whether the number's own text can be read again.</summary>
    internal bool IsReadable =>
        BigInteger.Abs(Mantissa).ToString(CultureInfo.InvariantCulture).Length is var digits and <= Limit
            && Math.Abs((long)digits + Exponent - 1) <= Limit;

    /// <summary>
    /// The exact value, valid in DBC and in JSON: plain digits, or a form such as <c>3.4E+38</c> where that saves many zeros.
    /// </summary>
    public override string ToString()
    {
        var digits = BigInteger.Abs(Mantissa).ToString(CultureInfo.InvariantCulture);
        var sign = Mantissa.Sign < 0 ? "-" : "";
        var point = digits.Length + Exponent;
        if (Exponent == 0 || (Exponent > 0 && point <= 21))
        {
            return sign + digits + new string('0', Exponent);
        }

        if (Exponent < 0 && point > -9 && digits.Length - Math.Min(point - 1, 0) <= Limit)
        {
            return point > 0 ? $"{sign}{digits[..point]}.{digits[point..]}" : $"{sign}0.{new string('0', -point)}{digits}";
        }

        return string.Create(
            CultureInfo.InvariantCulture, $"{sign}{digits[0]}{(digits.Length > 1 ? "." : "")}{digits[1..]}E{point - 1:+0;-0}");
    }

    private static long Append(long value, ReadOnlySpan<char> digits)
    {
        foreach (var digit in digits)
        {
            value = (value * 10) + (digit - '0');
        }

        return value;
    }
}
