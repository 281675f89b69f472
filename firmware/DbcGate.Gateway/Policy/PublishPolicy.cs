using DbcGate.Codec;
using DbcGate.Gateway.Can;
using DbcGate.Gateway.Publishing;

namespace DbcGate.Gateway.Policy;

/// <summary>
/// Decides which frames become records, and when. This is the hot path, for the <see cref="PlainLanes"/>: it treats a payload as one
/// word and decodes nothing until it is due. All other frames go to the <see cref="PagedPolicy"/>.
/// </summary>
/// <remarks>On nanoCLR a field or an element takes four times as long to load as a local, and a native call thirty times.</remarks>
internal sealed class PublishPolicy : IFrameSink
{
    private readonly Layout _layout;
    private readonly Counters _counters;
    private readonly Slots _slots;
    private readonly Schedule _schedule;
    private readonly PlainLanes _plain;
    private readonly PagedPolicy _paged;
    private readonly Publisher _publisher;
    private readonly long[] _groupMasks;
    private readonly int[] _firstGroups;
    private readonly bool _isPacing;

    /// <summary>An identifier below this is unknown if its bucket does not hold it.</summary>
    private readonly int _surelyUnknownBelow;

    /// <summary>The plain messages that are outbound, in order.</summary>
    private readonly int[] _outbound;

    public PublishPolicy(
        Layout layout, Slots slots, PageSelector selector, Changes changes, Publisher publisher, Counters counters, bool everyFrame)
    {
        _layout = layout;
        _counters = counters;
        _slots = slots;
        _publisher = publisher;
        _groupMasks = changes.Masks.Words;
        _firstGroups = layout.FirstGroups;
        _isPacing = !everyFrame;
        _surelyUnknownBelow = layout.Index.BucketsSuffice ? FrameId.Remote : 0;
        _schedule = new Schedule(layout, slots, everyFrame);
        _plain = new PlainLanes(layout, slots, changes, publisher);
        _paged = new PagedPolicy(layout, slots, _schedule, changes, selector, publisher, counters);
        _outbound = new int[layout.MessageCount];
    }

    public long NextDueMs => _schedule.NextDueMs;

    public int Waiting
    {
        get
        {
            int waiting = _paged.HeldCount + _publisher.Waiting;
            foreach (int state in _slots.States)
            {
                waiting += state >= SlotState.Pending ? 1 : 0;
            }

            return waiting;
        }
    }

    public void Take(FrameBatch batch, long nowMs)
    {
        if (batch.Count != 0)
        {
            Accept(batch, nowMs);
        }

        if (nowMs >= _schedule.NextDueMs)
        {
            Release(nowMs);
        }
    }

    public void Send() => _publisher.SendDatagram();

    public void Flush(long nowMs)
    {
        for (int lane = 0; lane < _slots.LaneCount; lane++)
        {
            _paged.Flush(lane, nowMs);
            _plain.MarkIdle(lane);
        }
    }

    public void Clear()
    {
        _slots.Clear();
        _schedule.Clear();
        _plain.Clear();
        _paged.Clear();
    }

    private void Accept(FrameBatch batch, long nowMs)
    {
        if (batch.Stride != 0)
        {
            batch.FillWords();
        }

        Slots slots = _slots;
        int[] frameIds = batch.Ids;
        byte[] lengths = batch.Lengths;
        long[] frameWords = batch.Words;
        long[] frameTimes = batch.TimesUs;
        int[] ids = _layout.Ids;
        ushort[] buckets = _layout.Index.Buckets;
        int bucketCount = buckets.Length;
        short[] gates = _plain.Gates;
        byte[] states = slots.States;
        long[] words = slots.Payloads.Words;
        long[] times = slots.TimesUs;
        bool isPacing = _isPacing;
        int outbound = 0;
        int others = 0;
        int unchanged = 0;
        int unknown = 0;
        int unknownId = 0;
        for (int i = 0, count = batch.Count; i < count; i++)
        {
            int id = frameIds[i];
            int message = buckets[id % bucketCount];
            if (ids[message] != id)
            {
                if (id < _surelyUnknownBelow)
                {
                    unknown++;
                    unknownId = id;
                    continue;
                }

                if ((message = _layout.Index.Find(id)) < 0)
                {
                    others++;
                    _counters.CountUnknown(id);
                    continue;
                }
            }

            if (lengths[i] == gates[message])
            {
                words[message] = frameWords[i];
                times[message] = frameTimes[i];
                continue;
            }

            if (lengths[i] + PlainLanes.Idle != gates[message])
            {
                outbound = Drain(outbound);
                if (_plain.Admit(message, lengths[i]))
                {
                    // Again, now that the gate fits.
                    i--;
                    continue;
                }

                others++;
                _paged.Accept(message, batch, i, nowMs);
                continue;
            }

            others++;
            long word = frameWords[i];
            slots.LaneSeenMs[message] = nowMs;
            if (isPacing && ((word ^ words[message]) & _groupMasks[_firstGroups[message]]) == 0 && nowMs < slots.BeatsMs[message])
            {
                unchanged++;
                continue;
            }

            if (outbound != 0 && states[message] == SlotState.Outbound)
            {
                outbound = Drain(outbound);
            }

            words[message] = word;
            times[message] = frameTimes[i];
            if (isPacing)
            {
                if (_schedule.Nexts[message] >= 0)
                {
                    states[message] = SlotState.Pending;
                    gates[message] = lengths[i];
                    continue;
                }

                slots.BeatsMs[message] = nowMs + _schedule.HeartbeatsMs[message];
                _schedule.Start(message, message, nowMs);
            }

            states[message] = SlotState.Outbound;
            _outbound[outbound++] = message;
        }

        Counters counters = _counters;
        counters.Superseded += batch.Count - others - unknown;
        counters.Unchanged += unchanged;
        if (unknown != 0)
        {
            counters.Unknown += unknown;
            counters.LastUnknownId = unknownId;
        }

        if (outbound != 0)
        {
            _publisher.Plain.Publish(_outbound, outbound);
        }
    }

    private void Release(long nowMs)
    {
        Schedule schedule = _schedule;
        short[] gates = _plain.Gates;
        int[] nexts = schedule.Nexts;
        long[] dues = schedule.DuesMs;
        int outbound = 0;
        long nextDueMs = long.MaxValue;
        for (int ring = schedule.RingLasts.Length - 1; ring >= 0; ring--)
        {
            long againMs = nowMs + schedule.RingIntervalsMs[ring];
            int last = schedule.RingLasts[ring];
            while (last >= 0)
            {
                int lane = nexts[last];
                if (dues[lane] > nowMs)
                {
                    nextDueMs = dues[lane] < nextDueMs ? dues[lane] : nextDueMs;
                    break;
                }

                if (gates[lane] < PlainLanes.Idle)
                {
                    gates[lane] = (short)(gates[lane] + PlainLanes.Idle);
                    _slots.BeatsMs[lane] = nowMs + schedule.HeartbeatsMs[lane];
                    _outbound[outbound++] = lane;
                }
                else if (!_paged.PublishPending(lane, nowMs))
                {
                    last = schedule.RemoveFirst(last);
                    continue;
                }

                dues[last = lane] = againMs;
            }

            schedule.RingLasts[ring] = last;
        }

        schedule.NextDueMs = nextDueMs;
        if (outbound != 0)
        {
            _publisher.Plain.Publish(_outbound, outbound);
        }

        if (_paged.NextQuietMs != long.MaxValue)
        {
            _paged.SettleQuietLanes(nowMs);
        }
    }

    /// <summary>Publishes the outbound messages, and returns how many are left: none.</summary>
    private int Drain(int outbound)
    {
        if (outbound != 0)
        {
            _publisher.Plain.Publish(_outbound, outbound);
        }

        return 0;
    }
}
