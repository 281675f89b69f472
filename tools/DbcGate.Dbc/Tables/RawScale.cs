using System.Numerics;
using DbcGate.Codec;

namespace DbcGate.Dbc.Tables;

/// <summary>Turns physical limits and steps into raw ones, exactly, so that the device compares only integers.</summary>
internal sealed class RawScale(Signal signal)
{
    /// <summary>How many bits of a float's deadband are kept.</summary>
    private const int DeadbandBits = 24;

    private bool IsFloat => signal.ValueKind != SignalValueKind.Integer;

    /// <summary>The lowest and highest finite raw value, as <see cref="Layout.OrderOf"/> ranks them.</summary>
    private (Int128 Low, Int128 High) Orders => signal.ValueKind switch
    {
        SignalValueKind.Single => (-BitConverter.SingleToInt32Bits(float.MaxValue), BitConverter.SingleToInt32Bits(float.MaxValue)),
        SignalValueKind.Double => (-BitConverter.DoubleToInt64Bits(double.MaxValue), BitConverter.DoubleToInt64Bits(double.MaxValue)),
        _ when signal.IsSigned || signal.Length == 64 => (-(Int128.One << (signal.Length - 1)), (Int128.One << (signal.Length - 1)) - 1),
        _ => (0, (Int128.One << signal.Length) - 1),
    };

    /// <summary>The raw value that stands for a whole number in the DBC, or null if there is none.</summary>
    public long? RawOf(Int128 number)
    {
        if (IsFloat)
        {
            return BitsOf((double)number);
        }

        // Files give the labels of a signed signal either as negative numbers or as its bits.
        var span = Int128.One << signal.Length;
        var spare = 64 - signal.Length;
        return number >= span || number < (signal.IsSigned ? -span / 2 : 0) ? null
            : signal.IsSigned ? (long)number << spare >> spare
            : (long)number;
    }

    public long? StartRaw() => signal.StartValue switch
    {
        null => null,
        { } start when IsFloat => BitsOf(start.ToDouble()),
        { IsInteger: true } start when start.Abs() <= ulong.MaxValue => RawOf((Int128)start.InUnitsOf(0)),
        _ => null,
    };

    /// <summary>The ranks of the raw values inside the DBC's range, and the range's ends beyond them. Null if it gives none.</summary>
    public (long Low, long High, DbcNumber Below, DbcNumber Above)? Limits()
    {
        var (minimum, maximum) = (signal.Minimum, signal.Maximum);
        if (minimum > maximum || (minimum.IsZero && maximum.IsZero))
        {
            return null;
        }

        var rising = signal.Factor.Mantissa.Sign >= 0;
        var low = FirstWhere(value => rising ? value >= minimum : value <= maximum);
        var high = FirstWhere(value => rising ? value > maximum : value < minimum) - 1;
        return (long.CreateSaturating(low), long.CreateSaturating(high), rising ? minimum : maximum, rising ? maximum : minimum);
    }

    /// <summary>The smallest raw change that moves the physical value by <paramref name="deadband"/>, as steps times 2^exponent.</summary>
    public (long Steps, int Exponent) Deadband(DbcNumber deadband)
    {
        if (signal.Factor.IsZero)
        {
            return (long.MaxValue, 0);
        }

        var unit = Math.Min(deadband.Exponent, signal.Factor.Exponent);
        var (change, step) = (deadband.Abs().InUnitsOf(unit), signal.Factor.Abs().InUnitsOf(unit));
        var exponent = IsFloat ? (int)(change.GetBitLength() - step.GetBitLength()) - DeadbandBits : 0;
        (change, step) = exponent < 0 ? (change << -exponent, step) : (change, step << exponent);
        return (long.CreateSaturating((change + step - 1) / step), exponent);
    }

    private long BitsOf(double value) =>
        signal.ValueKind == SignalValueKind.Single ? BitConverter.SingleToUInt32Bits((float)value) : BitConverter.DoubleToInt64Bits(value);

    private Int128 FirstWhere(Func<DbcNumber, bool> holds)
    {
        var (start, end) = (Orders.Low, Orders.High + 1);
        while (start < end)
        {
            var middle = (start + end) >> 1;
            (start, end) = holds((RawAt((long)middle) * signal.Factor) + signal.Offset) ? (start, middle) : (middle + 1, end);
        }

        return start;
    }

    private DbcNumber RawAt(long order)
    {
        if (!IsFloat)
        {
            return signal.Length == 64 && !signal.IsSigned ? (ulong)(order ^ long.MinValue) : (DbcNumber)order;
        }

        BigInteger mantissa = FloatBits.Mantissa(Math.Abs(order), signal.Length) * Math.Sign(order);
        var exponent = FloatBits.Exponent(Math.Abs(order), signal.Length);
        return exponent < 0 ? new(mantissa * BigInteger.Pow(5, -exponent), exponent) : new(mantissa << exponent, 0);
    }
}
