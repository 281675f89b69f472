using System.Globalization;
using System.Numerics;

namespace DbcGate.Dbc;

/// <summary>
/// An exact decimal number. A factor of 0.1 stays one tenth, and a 64-bit limit keeps its last digit;
/// neither <see cref="double"/> nor <see cref="decimal"/> holds all that DBC files contain.
/// </summary>
public readonly partial struct DbcNumber : IEquatable<DbcNumber>, IComparable<DbcNumber>
{
    /// <summary>Creates <paramref name="mantissa"/> x 10^<paramref name="exponent"/>.</summary>
    internal DbcNumber(BigInteger mantissa, int exponent)
    {
        while (!mantissa.IsZero && mantissa.IsEven && BigInteger.DivRem(mantissa, 10) is { Remainder.IsZero: true } divided)
        {
            mantissa = divided.Quotient;
            exponent = checked(exponent + 1);
        }

        Mantissa = mantissa;
        Exponent = mantissa.IsZero ? 0 : exponent;
    }

    /// <summary>The digits and the sign, with no trailing zero.</summary>
    internal BigInteger Mantissa { get; }

    /// <summary>The power of ten; 0 for zero.</summary>
    internal int Exponent { get; }

    /// <summary>Whether the number is 0.</summary>
    public bool IsZero => Mantissa.IsZero;

    /// <summary>Whether the number is whole.</summary>
    public bool IsInteger => Exponent >= 0;

    /// <summary>Converts a whole number.</summary>
    public static implicit operator DbcNumber(int value) => new(value, 0);

    /// <summary>Converts a whole number.</summary>
    public static implicit operator DbcNumber(ushort value) => new(value, 0);

    /// <summary>Converts a whole number.</summary>
    public static implicit operator DbcNumber(uint value) => new(value, 0);

    /// <summary>Converts a whole number.</summary>
    public static implicit operator DbcNumber(long value) => new(value, 0);

    /// <summary>Converts a whole number.</summary>
    public static implicit operator DbcNumber(ulong value) => new(value, 0);

    /// <summary>Converts a whole number.</summary>
    public static implicit operator DbcNumber(Int128 value) => new(value, 0);

    /// <summary>Converts a decimal exactly.</summary>
    public static implicit operator DbcNumber(decimal value) => Parse(value.ToString(CultureInfo.InvariantCulture));

    /// <summary>Takes the shortest decimal that gives this double, so <c>0.1</c> is one tenth.</summary>
    /// <exception cref="FormatException">The value is NaN or infinite.</exception>
    public static implicit operator DbcNumber(double value) => Parse(value.ToString("R", CultureInfo.InvariantCulture));

    /// <summary>Takes the shortest decimal that gives this float, so <c>0.1f</c> is one tenth.</summary>
    /// <exception cref="FormatException">The value is NaN or infinite.</exception>
    public static implicit operator DbcNumber(float value) => Parse(value.ToString("R", CultureInfo.InvariantCulture));

    /// <summary>Adds exactly.</summary>
    public static DbcNumber operator +(DbcNumber left, DbcNumber right)
    {
        var exponent = Math.Min(left.Exponent, right.Exponent);
        return new DbcNumber(left.InUnitsOf(exponent) + right.InUnitsOf(exponent), exponent);
    }

    /// <summary>Subtracts exactly.</summary>
    public static DbcNumber operator -(DbcNumber left, DbcNumber right) => left + -right;

    /// <summary>Changes the sign.</summary>
    public static DbcNumber operator -(DbcNumber value) => new(-value.Mantissa, value.Exponent);

    /// <summary>Multiplies exactly.</summary>
    public static DbcNumber operator *(DbcNumber left, DbcNumber right) =>
        new(left.Mantissa * right.Mantissa, checked(left.Exponent + right.Exponent));

    /// <summary>Compares by value.</summary>
    public static bool operator ==(DbcNumber left, DbcNumber right) => left.Equals(right);

    /// <summary>Compares by value.</summary>
    public static bool operator !=(DbcNumber left, DbcNumber right) => !left.Equals(right);

    /// <summary>Compares by value.</summary>
    public static bool operator <(DbcNumber left, DbcNumber right) => left.CompareTo(right) < 0;

    /// <summary>Compares by value.</summary>
    public static bool operator >(DbcNumber left, DbcNumber right) => left.CompareTo(right) > 0;

    /// <summary>Compares by value.</summary>
    public static bool operator <=(DbcNumber left, DbcNumber right) => left.CompareTo(right) <= 0;

    /// <summary>Compares by value.</summary>
    public static bool operator >=(DbcNumber left, DbcNumber right) => left.CompareTo(right) >= 0;

    /// <summary>The nearest double; infinite beyond its range.</summary>
    public double ToDouble() => double.Parse(ToString(), CultureInfo.InvariantCulture);

    /// <inheritdoc/>
    public int CompareTo(DbcNumber other)
    {
        var exponent = Math.Min(Exponent, other.Exponent);
        return Mantissa.Sign != other.Mantissa.Sign
            ? Mantissa.Sign.CompareTo(other.Mantissa.Sign)
            : InUnitsOf(exponent).CompareTo(other.InUnitsOf(exponent));
    }

    /// <inheritdoc/>
    public bool Equals(DbcNumber other) => Exponent == other.Exponent && Mantissa == other.Mantissa;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is DbcNumber other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Mantissa, Exponent);

    internal DbcNumber Abs() => Mantissa.Sign < 0 ? -this : this;

    /// <summary>The number divided by 10^<paramref name="exponent"/>, cut towards zero.</summary>
    internal BigInteger InUnitsOf(int exponent) =>
        exponent == Exponent ? Mantissa
        : exponent < Exponent ? Mantissa * BigInteger.Pow(10, Exponent - exponent)
        : Mantissa / BigInteger.Pow(10, exponent - Exponent);

    /// <summary>The value, if it is whole and lies within the bounds.</summary>
    internal long? AsInteger(long minimum, long maximum) =>
        IsInteger && Exponent < 19 && InUnitsOf(0) is var whole && whole >= minimum && whole <= maximum ? (long)whole : null;
}
