using DbcGate.Codec;
using DbcGate.Gateway.Can;
using DbcGate.Gateway.Publishing;

namespace DbcGate.Gateway.Policy;

/// <summary>
/// Which frames may take the hot path: those of a plain message, which has one page of up to 8 bytes and no deadband. Real buses often
/// send a message shorter than its DBC says, so one stays plain for as long as all its frames hold the same first few signals.
/// </summary>
internal sealed class PlainLanes
{
    /// <summary>In <see cref="Lengths"/>. Both are longer than any frame.</summary>
    public const byte NotPlain = 255;
    private const byte Unheard = 254;

    /// <summary>By lane, the entry of <see cref="FrameBatch.Lengths"/> that takes the hot path without <see cref="Admit"/>.</summary>
    public readonly byte[] Lengths;

    private readonly Layout _layout;
    private readonly Slots _slots;
    private readonly Changes _changes;
    private readonly Publisher _publisher;

    public PlainLanes(Layout layout, Slots slots, Changes changes, Publisher publisher)
    {
        _layout = layout;
        _slots = slots;
        _changes = changes;
        _publisher = publisher;
        Lengths = new byte[slots.LaneCount];
        Clear();
    }

    public void Clear()
    {
        Layout layout = _layout;
        for (int lane = 0; lane < Lengths.Length; lane++)
        {
            bool isPlain = lane < layout.MessageCount && layout.NeededBytes[lane] <= 8 && _publisher.IsPlain(lane)
                && (layout.MessageFlags[lane] & (TableFormat.J1939 | TableFormat.Multiplexed)) == 0
                && _changes.ShowsAny(layout.FirstGroups[lane], 8) && !_changes.HasDeadband(lane);
            Lengths[lane] = isPlain ? Unheard : NotPlain;
        }
    }

    /// <summary>Whether a frame of another length than the last may take the hot path. If not, its message is not plain from here on.</summary>
    /// <remarks>No record of the message may be outbound.</remarks>
    public bool Admit(int message, int lengthAndFd)
    {
        if (Lengths[message] == NotPlain)
        {
            return false;
        }

        int length = lengthAndFd & ~FrameBatch.Fd;
        length = length < _layout.NeededBytes[message] ? length : Slots.Whole;
        bool isPlain = Lengths[message] == Unheard ? Fit(message, length) : length == _slots.Lengths[message];
        Lengths[message] = isPlain ? (byte)lengthAndFd : NotPlain;
        if (!isPlain)
        {
            _publisher.Records.CutAfter(message, _layout.FirstSignalOf(message + 1) - 1);
        }

        return isPlain;
    }

    /// <summary>Fits a message to its first frame; false unless that holds its first signals whole, and no part of the others.</summary>
    private bool Fit(int message, int length)
    {
        Layout layout = _layout;
        int first = layout.FirstSignalOf(message);
        int held = first;
        for (int signal = first, end = layout.FirstSignalOf(message + 1); signal < end; signal++)
        {
            bool isMotorola = (layout.SignalFlags[signal] & TableFormat.Motorola) != 0;
            int firstByte = isMotorola ? ((layout.Lows[signal] ^ 7) + 1 - layout.Lengths[signal]) >> 3 : layout.Lows[signal] >> 3;
            if (firstByte < length
                && (layout.BytesFor(signal) > length || signal != held++ || (layout.SignalFlags[signal] & TableFormat.Hidden) != 0))
            {
                return false;
            }
        }

        if (held != first)
        {
            _slots.Lengths[message] = (byte)length;
            _publisher.Records.CutAfter(message, held - 1);
        }

        return held != first;
    }
}
