using System;
using DbcGate.Codec;
using DbcGate.Gateway.Can;
using DbcGate.Gateway.Publishing;

namespace DbcGate.Gateway.Policy;

/// <summary>
/// Decides which frames become records, and when. This is the hot path, for plain messages: one page of up to 8 bytes, no deadband.
/// It treats a payload as one word and decodes nothing until it is due. All other frames go to the <see cref="PagedPolicy"/>.
/// </summary>
internal sealed class PublishPolicy : IFrameSink
{
    /// <summary>In <see cref="_plainBytes"/>: longer than any frame.</summary>
    private const byte NotPlain = 255;

    private readonly Layout _layout;
    private readonly Counters _counters;
    private readonly Slots _slots;
    private readonly Schedule _schedule;
    private readonly PagedPolicy _paged;
    private readonly Publisher _publisher;
    private readonly long[] _groupMasks;

    /// <summary>By lane, how long a frame must be to take the hot path.</summary>
    private readonly byte[] _plainBytes;

    /// <summary>The plain messages that are outbound, in order.</summary>
    private readonly int[] _outbound;

    public PublishPolicy(Layout layout, Slots slots, PageSelector selector, Publisher publisher, Counters counters, bool everyFrame)
    {
        _layout = layout;
        _counters = counters;
        _slots = slots;
        _publisher = publisher;
        _schedule = new Schedule(layout, slots, everyFrame);
        var changes = new Changes(layout);
        _groupMasks = changes.Masks.Words;
        _paged = new PagedPolicy(layout, slots, _schedule, changes, selector, publisher, counters);
        _plainBytes = new byte[slots.LaneCount + 1];
        _outbound = new int[layout.MessageCount];
        for (int lane = 0; lane < _plainBytes.Length; lane++)
        {
            bool isPlain = lane < layout.MessageCount && layout.NeededBytes[lane] <= 8 && publisher.IsPlain(lane)
                && (layout.MessageFlags[lane] & (TableFormat.J1939 | TableFormat.Multiplexed)) == 0
                && changes.ShowsAny(layout.FirstGroups[lane], 8) && !changes.HasDeadband(lane);
            _plainBytes[lane] = isPlain ? layout.NeededBytes[lane] : NotPlain;
        }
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
        }
    }

    public void Clear()
    {
        _slots.Clear();
        _schedule.Clear();
        _paged.Clear();
    }

    private void Accept(FrameBatch batch, long nowMs)
    {
        int[] frameIds = batch.Ids;
        byte[] lengths = batch.Lengths;
        byte[] data = batch.Data;
        long[] frameTimes = batch.TimesUs;
        int stride = batch.Stride;
        int[] ids = _layout.Ids;
        ushort[] buckets = _layout.Index.Buckets;
        int bucketCount = buckets.Length;
        byte[] plainBytes = _plainBytes;
        byte[] states = _slots.States;
        long[] words = _slots.Payloads.Words;
        long[] times = _slots.TimesUs;
        long[] beats = _slots.BeatsMs;
        long[] seen = _slots.LaneSeenMs;
        int outbound = 0;
        int superseded = 0;
        int unchanged = 0;
        for (int i = 0, count = batch.Count; i < count; i++)
        {
            int id = frameIds[i];
            int message = buckets[id % bucketCount];
            if (ids[message] != id && (message = Find(id)) < 0)
            {
                continue;
            }

            if ((lengths[i] & ~FrameBatch.Fd) < plainBytes[message])
            {
                outbound = Drain(outbound);

                // A short frame needs a slot of its own, so its message is not plain from here on.
                plainBytes[message] = NotPlain;
                _paged.Accept(message, batch, i, nowMs);
                continue;
            }

            int state = states[message];
            if (state == SlotState.Pending)
            {
                words[message] = BitConverter.ToInt64(data, i * stride);
                times[message] = frameTimes[i];
                superseded++;
                continue;
            }

            long word = BitConverter.ToInt64(data, i * stride);
            seen[message] = nowMs;
            if (nowMs < beats[message] && ((word ^ words[message]) & _groupMasks[_layout.FirstGroups[message]]) == 0)
            {
                unchanged++;
                continue;
            }

            if (state == SlotState.Outbound)
            {
                outbound = Drain(outbound);
            }

            words[message] = word;
            times[message] = frameTimes[i];
            Schedule schedule = _schedule;
            if (schedule.IntervalsMs[message] != 0)
            {
                if (schedule.Cooling[message])
                {
                    states[message] = SlotState.Pending;
                    continue;
                }

                schedule.Start(message, message, nowMs);
            }

            beats[message] = nowMs + schedule.HeartbeatsMs[message];
            states[message] = SlotState.Outbound;
            _outbound[outbound++] = message;
        }

        _counters.Superseded += superseded;
        _counters.Unchanged += unchanged;
        Drain(outbound);
    }

    /// <summary>The message of an identifier that its bucket does not hold; if there is none, counts the frame and returns -1.</summary>
    private int Find(int id)
    {
        IdIndex index = _layout.Index;
        int message = index.BucketsSuffice ? -1 : index.Find(id);
        if (message < 0)
        {
            _counters.CountUnknown(id);
        }

        return message;
    }

    private void Release(long nowMs)
    {
        Schedule schedule = _schedule;
        byte[] states = _slots.States;
        int outbound = 0;
        schedule.NextDueMs = long.MaxValue;
        foreach (Cooldown cooldown in schedule.Cooldowns)
        {
            int[] lanes = cooldown.Lanes;
            long[] dues = cooldown.DuesMs;
            int head = cooldown.Head;
            while (dues[head] <= nowMs)
            {
                int lane = lanes[head];
                head = (head + 1) % lanes.Length;
                if (_plainBytes[lane] == NotPlain)
                {
                    if (_paged.PublishPending(lane, nowMs))
                    {
                        cooldown.Add(lane, nowMs);
                        continue;
                    }
                }
                else if (states[lane] == SlotState.Pending)
                {
                    _slots.BeatsMs[lane] = nowMs + schedule.HeartbeatsMs[lane];
                    _outbound[outbound++] = lane;
                    cooldown.Add(lane, nowMs);
                    continue;
                }

                schedule.Cooling[lane] = false;
            }

            cooldown.Head = head;
            schedule.WakeAt(dues[head]);
        }

        Drain(outbound);
        _paged.SettleQuietLanes(nowMs);
    }

    /// <summary>Publishes the outbound messages, and returns how many are left: none.</summary>
    private int Drain(int outbound)
    {
        if (outbound != 0)
        {
            _publisher.PublishPlain(_outbound, outbound);
        }

        return 0;
    }
}
