using DbcGate.Codec;

namespace DbcGate.Gateway.Records;

/// <summary>How every record opens. Its time has a fixed width, and from one frame to the next changes only in its last digits.</summary>
internal sealed class TimeText
{
    /// <summary>Of the whole opening.</summary>
    public const int Size = 36;

    /// <summary>The time has ten digits, a point and six decimals.</summary>
    private const int Start = 8;
    private const int Point = Start + 10;
    private const int End = Point + 7;

    private const int Second = 1_000_000;

    public readonly byte[] Bytes = Utf8.ToBytes("{\"time\":0000000000.000000,\"message\":");
    public long TimeUs;

    /// <summary>The second that the text shows, or an empty span if its fraction cannot be patched.</summary>
    private long _fromUs;
    private long _untilUs;

    /// <summary>What the last four digits show, or -1.</summary>
    private int _rest;

    public TimeText() => Set(0);

    public void Set(long timeUs)
    {
        if (((TimeUs = timeUs) < _fromUs || timeUs >= _untilUs) && !SetSecond(timeUs))
        {
            return;
        }

        byte[] bytes = Bytes;
        int fraction = (int)(timeUs - _fromUs);
        bytes[Point + 1] = (byte)('0' + (fraction / 100_000));
        bytes[Point + 2] = (byte)('0' + (fraction / 10_000 % 10));

        // An ESP32's clock counts hundredths of a second, and an STM32's milliseconds.
        if ((fraction %= 10_000) != _rest)
        {
            bytes[Point + 3] = (byte)('0' + (fraction / 1000));
            if (fraction % 1000 != _rest % 1000)
            {
                bytes[Point + 4] = (byte)('0' + (fraction / 100 % 10));
                bytes[Point + 5] = (byte)('0' + (fraction / 10 % 10));
                bytes[Point + 6] = (byte)('0' + (fraction % 10));
            }

            _rest = fraction;
        }
    }

    /// <summary>False if the time is before zero or past the year 2286; it is then written whole, with the decimals that fit.</summary>
    private bool SetSecond(long timeUs)
    {
        bool isUsual = timeUs >= 0 && timeUs / Second <= 9_999_999_999;
        int start;
        if (isUsual)
        {
            Bytes[Point] = (byte)'.';
            start = Digits.Write(timeUs / Second, 0, Bytes, Point);
        }
        else
        {
            long value = timeUs;
            int decimals = 6;
            for (; Digits.Width(value, decimals) > End - Start; decimals--)
            {
                value /= 10;
            }

            start = Digits.Write(value, decimals, Bytes, End);
        }

        while (start > Start)
        {
            Bytes[--start] = (byte)' ';
        }

        _fromUs = isUsual ? timeUs / Second * Second : 0;
        _untilUs = isUsual ? _fromUs + Second : 0;
        _rest = -1;
        return isUsual;
    }
}
