using DbcGate.Codec;
using DbcGate.Gateway.Can;
using DbcGate.Gateway.Messages;

namespace DbcGate.Gateway.Policy;

/// <summary>
/// Finds the slot of a frame that is not simply like its lane's last, makes room for it if need be, and keeps back what is no news by
/// the rules for deadbands and pages.
/// </summary>
internal sealed class Admission
{
    /// <summary>Opening a slot and writing its first record take as long as so many others. A waking bus opens dozens.</summary>
    private const int RecordsForNewSlot = 4;

    public readonly HeldFrames Held;

    /// <summary>The lane of the last frame, or -1 if it brought no message.</summary>
    public int Lane;

    private readonly PublishPolicy _policy;
    private readonly Layout _layout;
    private readonly Lanes _lanes;
    private readonly Slots _slots;
    private readonly SignalBits _bits;
    private readonly MessageReader _reader;
    private readonly Changes _changes;
    private readonly PageSelector _selector;
    private readonly Counters _counters;

    /// <summary>By slot: the length of its last frame, or -1 if the first word of that does not tell its page.</summary>
    private readonly short[] _lastLengths;

    /// <summary>By slot: that of the frame that last followed its own. It is only a hint.</summary>
    private readonly ushort[] _followers;
    private int _opened;

    public Admission(PublishPolicy policy, Layout layout, SignalBits bits, MessageReader reader, Counters counters)
    {
        _policy = policy;
        _layout = layout;
        _lanes = policy.Lanes;
        _slots = policy.Slots;
        _bits = bits;
        _reader = reader;
        _counters = counters;
        _selector = new PageSelector(layout);
        _changes = new Changes(layout, bits, _slots);
        _lastLengths = new short[_slots.Count];
        _followers = new ushort[_slots.Count];
        Held = new HeldFrames(layout, _lanes, _changes);
    }

    /// <summary>
    /// If the frame is news, stores its payload in what is then the newest slot of <see cref="Lane"/>, and returns that slot for the
    /// policy to go on with. If not, counts or holds it, and returns -1.
    /// </summary>
    /// <param name="lane">The lane that its identifier is known to have, or -1.</param>
    public int Admit(FrameBatch batch, int index, int lane, long nowMs)
    {
        // Which message? The payload is the batch's word, unless the reader has to gather it.
        long head = batch.Heads[index];
        long[] words = batch.Words;
        int at = index;
        int length = (int)(head >> 32) & ~FrameBatch.Fd;
        int message = lane < 0 ? -1 : _lanes.Messages[lane];
        if (lane < 0 || (_changes.Traits[message] & Changes.IsLong) != 0)
        {
            if (!_reader.Read(batch, index, message))
            {
                return Lane = -1;
            }

            Arrival arrival = _reader.Arrival;
            lane = lane < 0 || arrival.Id < 0 ? LaneOf(arrival, nowMs) : lane;
            head = arrival.Id < 0 ? Lanes.Unusual : head;
            message = arrival.Message;
            length = arrival.Length;
            words = arrival.Words;
            at = 0;
        }

        // Which slot? Pages take turns or stay, so two guesses mostly find it.
        Slots slots = _slots;
        int traits = _changes.Traits[message];
        int place = Held.Places[Lane = lane];
        int last = Held.Slots[place] < 0 ? slots.Newest[lane] : Held.Slots[place];
        long switchMask = (traits & Changes.IsPaged) == 0 ? 0 : _changes.SwitchMasks[_layout.FirstSwitches[message]];
        int slot = _followers[last];
        while (((words[at] ^ slots.Frames.Words[slot]) & switchMask) != 0 || length != _lastLengths[slot] || slots.Lanes[slot] != lane)
        {
            if (slot != last)
            {
                slot = last;
            }
            else if ((slot = SlotByRules(lane, words, at, length, nowMs)) >= 0)
            {
                _lastLengths[slot] = (short)(switchMask == SignalBits.Spans ? -1 : length);
                _followers[last] = (ushort)slot;
                break;
            }
            else
            {
                _counters.Empty++;
                return -1;
            }
        }

        // Is it news?
        int held = Held.Slots[place];
        Change change = _policy.States[slot] == PublishPolicy.Waits || nowMs >= _policy.BeatsMs[slot]
            ? Change.Real
            : _changes.Of(message, words, at, length, slot, slots.Newest[lane], isStaying: held == slot);
        if (held >= 0)
        {
            DropHeld(lane, place, slot, nowMs);
        }

        if (change == Change.Slight)
        {
            Held.Frames.Store(place, message, words, at);
            Held.Frames.TimesUs[place] = batch.TimesUs[index];
            _policy.WakeAt(Held.Hold(place, slot, nowMs, nowMs - _policy.SeenMs[lane]));
            return -1;
        }

        if (traits == 0)
        {
            _lanes.SetUsual(lane, slot == lane ? head : Lanes.Unusual);
        }

        if (change == Change.None)
        {
            _counters.Unchanged++;
            return -1;
        }

        Store(lane, slot, message, words, at, nowMs);
        return slot;
    }

    /// <summary>Lets a lane's held frame, if it has one, wait for its turn after all.</summary>
    public void ReleaseHeld(int lane, long nowMs)
    {
        int place = Held.Places[lane];
        int slot = Held.Slots[place];
        if (slot >= 0)
        {
            Held.Release(place);
            Store(lane, slot, _lanes.Messages[lane], Held.Frames.Words, Held.Frames.At(place), nowMs);
            _slots.Frames.TimesUs[slot] = Held.Frames.TimesUs[place];
            _policy.Offer(lane, nowMs);
        }
    }

    public void ReleaseQuiet(long nowMs)
    {
        for (int place = 0; (place = Held.NextQuiet(place, nowMs)) != 0;)
        {
            ReleaseHeld(_slots.Lanes[Held.Slots[place]], nowMs);
        }
    }

    private void Store(int lane, int slot, int message, long[] words, int at, long nowMs)
    {
        _policy.Expect(slot, nowMs);
        _slots.Frames.Store(slot, message, words, at);
        _slots.MakeNewest(lane, slot);
    }

    /// <summary>One sender too many takes over the lane that has been silent longest, once that is published.</summary>
    private int LaneOf(Arrival frame, long nowMs)
    {
        int lane = _lanes.Find(frame.Message, frame.Sender, _policy.SeenMs);
        if (lane < 0)
        {
            _policy.Flush(lane = ~lane, nowMs);
            while (_slots.Newer[lane] != lane)
            {
                _slots.Close(_slots.Newer[lane]);
            }

            _slots.Close(lane);
            _lanes.Assign(lane, frame.Sender);
        }

        if (frame.Id >= 0)
        {
            _lanes.Remember(lane, frame.Id);
        }

        return lane;
    }

    /// <summary>A frame's slot; -1 if it holds no published signal.</summary>
    private int SlotByRules(int lane, long[] words, int at, int length, long nowMs)
    {
        PageSelector selector = _selector;
        int message = _lanes.Messages[lane];
        int groups = selector.Select(message, words, at, length);
        length = length < selector.NeededBytes ? length : StoredFrames.Whole;
        int slot = _slots.Find(lane, selector.Page, length);
        if (slot < 0)
        {
            long mask = 0;
            for (int i = 0; i < groups; i++)
            {
                mask |= length == StoredFrames.Whole ? _bits.GroupMasks[selector.Groups[i]] : _bits.MaskOf(selector.Groups[i], length);
            }

            if (mask == 0)
            {
                return -1;
            }

            // The lane's own slot is found fastest, and a shorter frame that has been published has no claim to it.
            bool outgrows = _changes.Traits[message] == 0 && _slots.Frames.Lengths[lane] < length
                && _policy.States[lane] != PublishPolicy.Waits;
            slot = outgrows ? lane : _slots.Choose(lane, message, _policy.States);
            if (_slots.Lanes[slot] != Slots.Free)
            {
                Evict(slot, nowMs);
            }

            _policy.Expect(slot, nowMs);
            if (_opened < _slots.Count)
            {
                // Pages or senders that keep displacing each other must not starve the rest, so only so many count.
                _opened++;
                _policy.SpareRecords -= RecordsForNewSlot;
            }

            _slots.Open(slot, lane, message, _lanes.SenderOf(lane), selector, groups, length, mask);
        }

        return slot;
    }

    /// <summary>Frees a slot. Its frame goes out early rather than not at all.</summary>
    private void Evict(int slot, long nowMs)
    {
        int lane = _slots.Lanes[slot];
        if (_policy.States[slot] == PublishPolicy.Waits || Held.Slots[Held.Places[lane]] >= 0)
        {
            _policy.Flush(lane, nowMs);
        }

        // With the newest frame goes the knowledge of what subscribers hold, so the lane's next frame must count as a change.
        for (int other = _slots.Newer[slot]; other != slot && _slots.Newest[lane] == slot; other = _slots.Newer[other])
        {
            _policy.Expect(other, nowMs);
        }

        _lanes.SetUsual(lane, Lanes.Unusual);
        _slots.Close(slot);
    }

    /// <summary>A newer frame makes the held one needless, unless it is too short to say all that one did.</summary>
    private void DropHeld(int lane, int place, int slot, long nowMs)
    {
        if (_slots.Frames.Lengths[slot] < _slots.Frames.Lengths[Held.Slots[place]])
        {
            ReleaseHeld(lane, nowMs);
            return;
        }

        Held.Release(place);
        _counters.Unchanged++;
    }
}
