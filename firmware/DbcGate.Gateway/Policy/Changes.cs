using DbcGate.Codec;
using DbcGate.Gateway.Messages;

namespace DbcGate.Gateway.Policy;

/// <summary>Tells how a frame differs from what subscribers hold, where comparing it with its slot's word is not enough.</summary>
internal sealed class Changes
{
    // A message's traits.
    public const int HasDeadband = 1;

    /// <summary>Its payload is more than a word, or comes in pieces, or it has no signals: the batch alone does not tell it.</summary>
    public const int IsLong = 2;
    public const int IsPaged = 4;

    /// <summary>One switch, and one value of it for each group: two pages share nothing but the unmultiplexed signals.</summary>
    public const int PagesApart = 8;

    public readonly byte[] Traits;

    /// <summary>
    /// By a message's first switch: the bits of all its switches, or <see cref="SignalBits.Spans"/> if one lies beyond the first word.
    /// </summary>
    public readonly long[] SwitchMasks;

    /// <summary>Likewise: the bits of its other unmultiplexed signals.</summary>
    private readonly long[] _sharedMasks;
    private readonly Layout _layout;
    private readonly SignalBits _bits;
    private readonly Slots _slots;

    public Changes(Layout layout, SignalBits bits, Slots slots)
    {
        _layout = layout;
        _bits = bits;
        _slots = slots;
        Traits = new byte[layout.MessageCount];
        SwitchMasks = new long[layout.SwitchSignals.Length];
        _sharedMasks = new long[SwitchMasks.Length];
        for (int message = 0; message < Traits.Length; message++)
        {
            int flags = layout.MessageFlags[message];
            bool isLong = layout.NeededBytes[message] is 0 or > 8 || (flags & TableFormat.InPieces) != 0;
            bool isPaged = (flags & TableFormat.Multiplexed) != 0;
            Traits[message] = (byte)((Deadbands.AnyIn(layout, message) ? HasDeadband : 0) | (isLong ? IsLong : 0)
                | (isPaged ? IsPaged : 0) | (ArePagesApart(message) ? PagesApart : 0));
            if (isPaged)
            {
                FindMasks(message);
            }
        }
    }

    /// <summary>Judges the payload of <paramref name="length"/> bytes that starts at <paramref name="at"/>.</summary>
    /// <param name="slot">The frame's slot, whose own frame has been published.</param>
    /// <param name="newest">The slot of the lane that subscribers saw last.</param>
    /// <param name="isStaying">Whether the frame before this one was of the same page, and is held.</param>
    public Change Of(int message, long[] words, int at, int length, int slot, int newest, bool isStaying)
    {
        StoredFrames stored = _slots.Frames;
        int traits = Traits[message];
        Change change = Change.None;
        if ((traits & IsLong) != 0 || ((words[at] ^ stored.Words[slot]) & _slots.Masks[slot]) != 0)
        {
            if ((traits & (IsLong | HasDeadband)) == 0)
            {
                return Change.Real;
            }

            for (int number = stored.GroupCounts[slot]; change != Change.Real && number >= 0; number--)
            {
                change = InGroup(stored.GroupOf(slot, number), words, at, length, slot, -1, change);
            }
        }

        if (slot == newest || change == Change.Real)
        {
            return change;
        }

        // The page is as it was, but subscribers last saw another. Pages that take turns are no news; one that stays is.
        if ((traits & PagesApart) == 0 || isStaying
            || stored.Lengths[slot] != StoredFrames.Whole || stored.Lengths[newest] != StoredFrames.Whole)
        {
            return Change.Real;
        }

        int index = _layout.FirstSwitches[message];
        return (traits & IsLong) == 0 && ((words[at] ^ stored.Words[newest]) & _sharedMasks[index]) == 0
            ? Change.Slight
            : InGroup(_layout.FirstGroups[message], words, at, length, newest, _layout.SwitchSignals[index], Change.Slight);
    }

    /// <summary>The greatest change of a group's signals since a slot's frame, and no less than <paramref name="change"/>.</summary>
    private Change InGroup(int group, long[] words, int at, int length, int slot, int ignored, Change change)
    {
        Layout layout = _layout;
        long[] stored = _slots.Frames.Words;
        int from = _slots.Frames.At(slot);
        int end = layout.FirstSignals[group + 1];
        for (int signal = layout.FirstSignals[group]; (signal = _bits.NextChanged(signal, end, words, at, stored, from)) < end; signal++)
        {
            if (signal == ignored || !_bits.IsIn(signal, length))
            {
                continue;
            }

            if (!Deadbands.Covers(layout, signal, layout.Extract(signal, words, at), layout.Extract(signal, stored, from)))
            {
                return Change.Real;
            }

            change = Change.Slight;
        }

        return change;
    }

    private void FindMasks(int message)
    {
        Layout layout = _layout;
        int first = layout.FirstSwitches[message];
        for (int index = first; index < layout.FirstSwitches[message + 1]; index++)
        {
            int signal = layout.SwitchSignals[index];
            SwitchMasks[first] |= layout.BytesFor(signal) > 8 ? SignalBits.Spans : _bits.BitsOf(signal);
        }

        for (int signal = layout.FirstSignalOf(message); signal < layout.FirstSignals[layout.FirstGroups[message] + 1]; signal++)
        {
            _sharedMasks[first] |= signal == layout.SwitchSignals[first] ? 0 : _bits.MaskOf(signal);
        }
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
}
