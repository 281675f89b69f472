using System;
using DbcGate.Codec;
using DbcGate.Gateway.Can;
using DbcGate.Gateway.Publishing;

namespace DbcGate.Gateway.Policy;

/// <summary>The publish policy in full: pages, J1939 senders, deadbands, short and long frames.</summary>
internal sealed class PagedPolicy
{
    // A message's traits.
    private const int HasDeadband = 1;

    /// <summary>One switch, and one value of it for each group: two pages share nothing but the unmultiplexed signals.</summary>
    private const int PagesApart = 2;

    /// <summary>A lane is quiet after three of its last gaps between frames, but no sooner than this.</summary>
    private const int QuietMs = 250;

    /// <summary>No held frame is due before this.</summary>
    public long NextQuietMs = long.MaxValue;

    private readonly Layout _layout;
    private readonly Slots _slots;
    private readonly SlotPool _pool;
    private readonly Schedule _schedule;
    private readonly Changes _changes;
    private readonly HeldFrames _held;
    private readonly PageSelector _selector;
    private readonly Publisher _publisher;
    private readonly Counters _counters;
    private readonly byte[] _traits;
    private readonly long[] _frame = new long[TableFormat.MaxPayloadBytes / 8];

    public PagedPolicy(
        Layout layout, Slots slots, Schedule schedule, Changes changes, PageSelector selector, Publisher publisher, Counters counters)
    {
        _layout = layout;
        _slots = slots;
        _pool = new SlotPool(slots);
        _schedule = schedule;
        _changes = changes;
        _selector = selector;
        _publisher = publisher;
        _counters = counters;
        _traits = new byte[layout.MessageCount];
        for (int message = 0; message < _traits.Length; message++)
        {
            _traits[message] = (byte)((changes.HasDeadband(message) ? HasDeadband : 0) | (ArePagesApart(message) ? PagesApart : 0));
        }

        _held = new HeldFrames(layout, slots, _traits);
    }

    public int HeldCount => _held.Count;

    public void Accept(int message, FrameBatch batch, int index, long nowMs)
    {
        Layout layout = _layout;
        int needed = layout.NeededBytes[message];
        if (needed == 0)
        {
            _counters.CountUnknown(batch.Ids[index]);
            return;
        }

        int length = batch.Lengths[index] & ~FrameBatch.Fd;
        _frame[0] = batch.Words[index];
        for (int position = 8; position < length && position < needed; position += 8)
        {
            _frame[position >> 3] = BitConverter.ToInt64(batch.Data, (index * batch.Stride) + position);
        }

        int lane = (layout.MessageFlags[message] & TableFormat.J1939) != 0 ? LaneOf(message, batch.Ids[index] & 0xFF, nowMs) : message;
        long gapMs = nowMs - _slots.LaneSeenMs[lane];
        _slots.LaneSeenMs[lane] = nowMs;
        int groups = _selector.Select(message, _frame, 0, length);
        int shown = 0;
        while (shown < groups && !_changes.ShowsAny(_selector.Groups[shown], length))
        {
            shown++;
        }

        if (shown == groups)
        {
            _counters.Empty++;
            return;
        }

        // Finding a slot may publish, which uses the selector too; but only for a new slot, whose frame needs no comparing.
        length = length >= _selector.NeededBytes ? Slots.Whole : length;
        int slot = SlotOf(lane, _selector.Page, length, nowMs);
        int place = _held.Places[lane];
        int change = _slots.States[slot] == SlotState.Pending || nowMs >= _slots.BeatsMs[slot]
            ? Changes.Real
            : Compare(message, lane, slot, groups, length);
        if (place >= 0 && _held.TargetSlots[place] >= 0)
        {
            DropHeld(lane, slot, length, nowMs);
        }

        if (change == Changes.Real)
        {
            Store(lane, slot, _frame, 0, length, batch.TimesUs[index], nowMs);
        }
        else if (change == Changes.None)
        {
            _counters.Unchanged++;
        }
        else
        {
            _held.TargetSlots[place] = slot;
            _held.Payloads.Store(message, place, _frame, 0);
            _held.Lengths[place] = (byte)length;
            _held.TimesUs[place] = batch.TimesUs[index];
            long quietMs = _held.QuietFromMs[place] = nowMs + (3 * gapMs > QuietMs ? 3 * gapMs : QuietMs);
            NextQuietMs = quietMs < NextQuietMs ? quietMs : NextQuietMs;
            _schedule.WakeAt(quietMs);
        }
    }

    /// <summary>Publishes a lane's waiting frames, oldest first; false if it has none. They are always the newest of its ring.</summary>
    public bool PublishPending(int lane, long nowMs)
    {
        Slots slots = _slots;
        int newest = slots.LaneNewest[lane];
        if (slots.States[newest] != SlotState.Pending)
        {
            return false;
        }

        int slot = newest;
        while (slots.Older[slot] != newest && slots.States[slots.Older[slot]] == SlotState.Pending)
        {
            slot = slots.Older[slot];
        }

        for (long beatMs = nowMs + _schedule.HeartbeatsMs[slots.LaneMessages[lane]]; ; slot = slots.Newer[slot])
        {
            slots.BeatsMs[slot] = beatMs;
            _publisher.Publish(lane, slot);
            if (slot == newest)
            {
                return true;
            }
        }
    }

    public void SettleQuietLanes(long nowMs)
    {
        if (nowMs >= NextQuietMs)
        {
            NextQuietMs = long.MaxValue;
            for (int place = 0; place < _held.Lanes.Length; place++)
            {
                if (_held.QuietFromMs[place] <= nowMs)
                {
                    StoreHeld(_held.Lanes[place], nowMs);
                }
                else if (_held.TargetSlots[place] >= 0 && _held.QuietFromMs[place] < NextQuietMs)
                {
                    NextQuietMs = _held.QuietFromMs[place];
                }
            }
        }

        _schedule.WakeAt(NextQuietMs);
    }

    /// <summary>Publishes all that waits in a lane, due or not.</summary>
    public void Flush(int lane, long nowMs)
    {
        StoreHeld(lane, nowMs);
        PublishPending(lane, nowMs);
    }

    public void Clear()
    {
        _pool.Clear();
        _held.Clear();
    }

    private bool ArePagesApart(int message)
    {
        int index = _layout.FirstSwitches[message];
        if (_layout.FirstSwitches[message + 1] != index + 1)
        {
            return false;
        }

        int first = _layout.FirstCases[index];
        int end = _layout.FirstCases[index + 1];
        bool apart = end - first <= _layout.FirstGroups[message + 1] - _layout.FirstGroups[message] - 1;
        for (int item = first; item < end; item++)
        {
            apart &= _layout.CaseLows[item] == _layout.CaseHighs[item];
            for (int other = first; other < item && apart; other++)
            {
                apart = _layout.CaseGroups[other] != _layout.CaseGroups[item];
            }
        }

        return apart;
    }

    /// <summary>How the frame differs from what subscribers hold. Anything but <see cref="Changes.Real"/> and none is held back.</summary>
    private int Compare(int message, int lane, int slot, int groups, int length)
    {
        long[] stored = _slots.Payloads.Words;
        int at = _slots.Payloads.At(message, slot);
        bool byBits = length == Slots.Whole && (_traits[message] & HasDeadband) == 0;
        int change = Changes.None;
        for (int i = 0; i < groups && change != Changes.Real; i++)
        {
            int group = _selector.Groups[i];
            int found = length == Slots.Whole && !_changes.BitsDiffer(message, group, _frame, stored, at) ? Changes.None
                : byBits ? Changes.Real
                : _changes.Between(group, _frame, stored, at, length, -1);
            change = found > change ? found : change;
        }

        int newest = _slots.LaneNewest[lane];
        if (change == Changes.Real || slot == newest)
        {
            return change;
        }

        // The page is as it was, but subscribers last saw another. Pages that take turns are no news; one that stays is.
        if ((_traits[message] & PagesApart) == 0 || length != Slots.Whole || _slots.Lengths[newest] != Slots.Whole
            || _slots.States[newest] == SlotState.Empty || _held.TargetSlots[_held.Places[lane]] == slot)
        {
            return Changes.Real;
        }

        int turned = _layout.SwitchSignals[_layout.FirstSwitches[message]];
        int shared = _changes.Between(_layout.FirstGroups[message], _frame, stored, _slots.Payloads.At(message, newest), length, turned);
        return shared == Changes.Real ? Changes.Real : Changes.WithinDeadband;
    }

    /// <summary>A newer frame makes the held one needless, unless it is too short to say all that one did.</summary>
    private void DropHeld(int lane, int slot, int length, long nowMs)
    {
        int place = _held.Places[lane];
        if (length < _held.Lengths[place] && slot != _held.TargetSlots[place])
        {
            StoreHeld(lane, nowMs);
            return;
        }

        _held.TargetSlots[place] = -1;
        _counters.Unchanged++;
    }

    private void StoreHeld(int lane, long nowMs)
    {
        int place = _held.Places[lane];
        int slot = place < 0 ? -1 : _held.TargetSlots[place];
        if (slot >= 0)
        {
            _held.TargetSlots[place] = -1;
            int at = _held.Payloads.At(_slots.LaneMessages[lane], place);
            Store(lane, slot, _held.Payloads.Words, at, _held.Lengths[place], _held.TimesUs[place], nowMs);
        }
    }

    private void Store(int lane, int slot, long[] words, int at, int length, long timeUs, long nowMs)
    {
        Slots slots = _slots;
        int message = slots.LaneMessages[lane];
        if (slots.States[slot] == SlotState.Pending)
        {
            _counters.Superseded++;
        }

        slots.Payloads.Store(message, slot, words, at);
        slots.Lengths[slot] = (byte)length;
        slots.TimesUs[slot] = timeUs;
        slots.States[slot] = SlotState.Pending;
        slots.MakeNewest(lane, slot);
        if (_schedule.Nexts[lane] < 0)
        {
            PublishPending(lane, nowMs);
            _schedule.Start(lane, message, nowMs);
        }
    }

    /// <summary>A short frame counts as a page of its own, so that it does not take the place of the signals it lacks.</summary>
    private int SlotOf(int lane, long page, int length, long nowMs)
    {
        if (page == 0 && (_slots.Lengths[lane] == length || _slots.States[lane] == SlotState.Empty))
        {
            return lane;
        }

        page = (page * 257) + length;
        int slot = _pool.Find(lane, page);
        if (slot >= 0)
        {
            return slot;
        }

        if (_pool.IsFull)
        {
            Evict(_pool.Victim(), nowMs);
        }

        return _pool.Take(lane, page);
    }

    /// <summary>Frees a slot. Its frame goes out early rather than not at all.</summary>
    private void Evict(int slot, long nowMs)
    {
        int lane = _pool.LaneOf(slot);
        int place = _held.Places[lane];
        if (_slots.States[slot] == SlotState.Pending || (place >= 0 && _held.TargetSlots[place] >= 0))
        {
            Flush(lane, nowMs);
        }

        // With the newest frame goes the knowledge of what subscribers hold, so the lane's next frame must count as a change.
        for (int other = _slots.Newer[slot]; other != slot && _slots.LaneNewest[lane] == slot; other = _slots.Newer[other])
        {
            _slots.BeatsMs[other] = 0;
        }

        _pool.Release(slot);
    }

    /// <summary>A sender's lane. One sender too many takes over the lane that has been silent longest, once that is published.</summary>
    private int LaneOf(int message, int sender, long nowMs)
    {
        Slots slots = _slots;
        if (slots.LaneSenders[message] == sender)
        {
            return message;
        }

        int chosen = message;
        for (int lane = slots.SecondLaneOf(message), end = lane + slots.SendersPerMessage - 1; lane < end; lane++)
        {
            if (slots.LaneSenders[lane] == sender)
            {
                return lane;
            }

            chosen = slots.LaneSeenMs[lane] < slots.LaneSeenMs[chosen] ? lane : chosen;
        }

        Flush(chosen, nowMs);
        while (slots.Newer[chosen] != chosen)
        {
            _pool.Release(slots.Newer[chosen]);
        }

        slots.ClearLane(chosen);
        slots.LaneSenders[chosen] = (short)sender;
        return chosen;
    }
}
