using DbcGate.Codec;

namespace DbcGate.Gateway.Policy;

/// <summary>Tells whether two payloads differ in a way that the policy cares about.</summary>
internal sealed class Changes
{
    public const int None = 0;
    public const int WithinDeadband = 1;
    public const int Real = 2;

    /// <summary>For each group, the bits of its shown signals.</summary>
    public readonly Payloads Masks;

    private readonly Layout _layout;

    public Changes(Layout layout)
    {
        _layout = layout;
        Masks = new Payloads(layout, layout.GroupBytes.Length);
        for (int message = 0; message < layout.MessageCount; message++)
        {
            for (int group = layout.FirstGroups[message]; group < layout.FirstGroups[message + 1]; group++)
            {
                for (int signal = layout.FirstSignals[group]; signal < layout.FirstSignals[group + 1]; signal++)
                {
                    if (IsShown(signal))
                    {
                        layout.Insert(signal, -1, Masks.Words, Masks.At(message, group));
                    }
                }
            }
        }
    }

    public bool HasDeadband(int message)
    {
        for (int signal = _layout.FirstSignalOf(message), end = _layout.FirstSignalOf(message + 1); signal < end; signal++)
        {
            if (_layout.Extras?[signal] is SignalExtra extra && extra.Deadband > 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether any shown signal of a group lies within <paramref name="length"/> bytes.</summary>
    public bool ShowsAny(int group, int length)
    {
        bool whole = length >= _layout.GroupBytes[group];
        for (int signal = _layout.FirstSignals[group]; signal < _layout.FirstSignals[group + 1]; signal++)
        {
            if (IsShown(signal) && (whole || length >= _layout.BytesFor(signal)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Compares the shown bits of a group in a whole frame, which starts at word 0, with those of a stored one.</summary>
    public bool BitsDiffer(int message, int group, long[] frame, long[] stored, int at)
    {
        long[] masks = Masks.Words;
        int maskAt = Masks.At(message, group);
        for (int word = (_layout.GroupBytes[group] - 1) >> 3; word >= 0; word--)
        {
            if (((frame[word] ^ stored[at + word]) & masks[maskAt + word]) != 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Compares a group's signals, leaving out <paramref name="ignored"/> and those past <paramref name="length"/>.</summary>
    public int Between(int group, long[] frame, long[] stored, int at, int length, int ignored)
    {
        Layout layout = _layout;
        int change = None;
        for (int signal = layout.FirstSignals[group]; signal < layout.FirstSignals[group + 1] && change != Real; signal++)
        {
            if (signal != ignored && IsShown(signal) && length >= layout.BytesFor(signal))
            {
                long now = layout.Extract(signal, frame, 0);
                long before = layout.Extract(signal, stored, at);
                change = now == before ? change : IsWithinDeadband(signal, now, before) ? WithinDeadband : Real;
            }
        }

        return change;
    }

    /// <summary>A finite float in units of 2^<paramref name="exponent"/>, or <see cref="long.MinValue"/> if that is over 61 bits.</summary>
    private static long InSteps(long bits, int length, int exponent)
    {
        long mantissa = FloatBits.Mantissa(bits, length);
        int shift = FloatBits.Exponent(bits, length) - exponent;
        if (!FloatBits.IsFinite(bits, length) || (shift > 0 && mantissa != 0 && (shift > 61 || mantissa >> (61 - shift) != 0)))
        {
            return long.MinValue;
        }

        long steps = shift >= 0 ? mantissa << shift : shift > -63 ? mantissa >> -shift : 0;
        return FloatBits.IsNegative(bits, length) ? -steps : steps;
    }

    private bool IsShown(int signal) => (_layout.SignalFlags[signal] & TableFormat.Hidden) == 0;

    private bool IsWithinDeadband(int signal, long now, long before)
    {
        if (_layout.Extras?[signal] is not SignalExtra extra || extra.Deadband <= 0)
        {
            return false;
        }

        bool isFloat = (_layout.SignalFlags[signal] & TableFormat.Float) != 0;
        now = isFloat ? InSteps(now, _layout.Lengths[signal], extra.DeadbandExponent) : _layout.OrderOf(signal, now);
        before = isFloat ? InSteps(before, _layout.Lengths[signal], extra.DeadbandExponent) : _layout.OrderOf(signal, before);
        long distance = now > before ? now - before : before - now;
        return distance >= 0 && distance < extra.Deadband && !(isFloat && (now == long.MinValue || before == long.MinValue));
    }
}
