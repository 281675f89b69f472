using System;

namespace DbcGate.DeviceBenchmark;

/// <summary>The baseline's signal: an object that takes its bits one by one and scales in doubles.</summary>
internal sealed class PlainSignal
{
    public readonly string Name;

    private readonly int _start;
    private readonly int _length;
    private readonly int _bytes;
    private readonly bool _motorola;
    private readonly bool _signed;
    private readonly bool _float;
    private readonly double _factor;
    private readonly double _offset;
    private readonly int _switch;
    private readonly long[] _pages;

    public PlainSignal(Reader reader)
    {
        Name = reader.Text();
        _start = reader.Int32();
        _length = reader.Int32();
        _bytes = reader.Int32();
        _motorola = reader.Int32() != 0;
        _signed = reader.Int32() != 0;
        _float = reader.Int32() != 0;
        _factor = reader.Double();
        _offset = reader.Double();
        _switch = reader.Int32();
        _pages = new long[reader.Int32()];
        for (int i = 0; i < _pages.Length; i++)
        {
            _pages[i] = reader.Int64();
        }
    }

    public bool IsPresent(PlainSignal[] signals, byte[] data, int offset, int length)
    {
        if (length < _bytes)
        {
            return false;
        }

        if (_switch < 0)
        {
            return true;
        }

        if (!signals[_switch].IsPresent(signals, data, offset, length))
        {
            return false;
        }

        long page = signals[_switch].Raw(data, offset);
        for (int i = 0; i < _pages.Length; i += 2)
        {
            if (page >= _pages[i] && page <= _pages[i + 1])
            {
                return true;
            }
        }

        return false;
    }

    public double Value(byte[] data, int offset)
    {
        long raw = Raw(data, offset);
        if (_float)
        {
            return ((_length == 32 ? BitConverter.ToSingle(BitConverter.GetBytes(raw), 0) : BitConverter.Int64BitsToDouble(raw)) * _factor)
                + _offset;
        }

        if (_signed && _length < 64 && (raw & (1L << (_length - 1))) != 0)
        {
            raw -= 1L << _length;
        }

        return ((raw < 0 && !_signed ? raw + 18446744073709551616.0 : raw) * _factor) + _offset;
    }

    private long Raw(byte[] data, int offset)
    {
        long raw = 0;
        int bit = _start;
        for (int i = 0; i < _length; i++)
        {
            long value = (data[offset + (bit >> 3)] >> (bit & 7)) & 1;
            if (_motorola)
            {
                raw = (raw << 1) | value;
                bit += (bit & 7) == 0 ? 15 : -1;
            }
            else
            {
                raw |= value << i;
                bit++;
            }
        }

        return raw;
    }
}
