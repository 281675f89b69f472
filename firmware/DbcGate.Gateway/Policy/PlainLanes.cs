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
    /// <summary>Added to a gate while no frame waits.</summary>
    public const int Idle = 256;

    private const short Unheard = Idle + 254;
    private const short NotPlain = Idle + 255;

    /// <summary>
    /// By lane, the entry of <see cref="FrameBatch.Lengths"/> that needs no <see cref="Admit"/>, plus <see cref="Idle"/>. One comparison
    /// thus finds the commonest case: a frame that takes the place of one like it.
    /// </summary>
    public readonly short[] Gates;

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
        Gates = new short[slots.LaneCount];
        Clear();
    }

    public void Clear()
    {
        Layout layout = _layout;
        for (int lane = 0; lane < Gates.Length; lane++)
        {
            bool isPlain = lane < layout.MessageCount && layout.NeededBytes[lane] <= 8 && _publisher.IsPlain(lane)
                && (layout.MessageFlags[lane] & (TableFormat.J1939 | TableFormat.Multiplexed)) == 0
                && _changes.ShowsAny(layout.FirstGroups[lane], 8) && !_changes.HasDeadband(lane);
            Gates[lane] = isPlain ? Unheard : NotPlain;
        }
    }

    /// <summary>Notes that a lane's waiting frame, if any, has gone another way than the hot path.</summary>
    public void MarkIdle(int lane) => Gates[lane] |= Idle;

    /// <summary>Whether a frame of another length than the last may take the hot path. If not, its message is no longer plain.</summary>
    /// <remarks>No record of the message may be outbound.</remarks>
    public bool Admit(int message, int lengthAndFd)
    {
        if (Gates[message] == NotPlain)
        {
            return false;
        }

        int length = lengthAndFd & ~FrameBatch.Fd;
        length = length < _layout.NeededBytes[message] ? length : Slots.Whole;
        bool isPlain = Gates[message] == Unheard ? Fit(message, length) : length == _slots.Lengths[message];
        Gates[message] = isPlain ? (short)(lengthAndFd + (Gates[message] < Idle ? 0 : Idle)) : NotPlain;
        if (!isPlain)
        {
            _publisher.Plain.CutAfter(message, _layout.FirstSignalOf(message + 1) - 1);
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
            _publisher.Plain.CutAfter(message, held - 1);
        }

        return held != first;
    }
}
