using DbcGate.Codec;
using DbcGate.Gateway.Messages;

namespace DbcGate.Gateway.Policy;

/// <summary>
/// A slot holds the newest frame of one page of a lane. Short frames of each length count as a page, so that they do not take the place
/// of the signals that they lack. Lane n has slot n of its own, and borrows others from a <see cref="SlotPool"/>.
/// </summary>
/// <remarks>
/// A lane's slots form a ring in the order of their frames, which is the order they are published in: a signal that several pages share
/// then ends with its newest value.
/// </remarks>
internal sealed class Slots
{
    /// <summary>In <see cref="Lanes"/>: the slot holds no frame.</summary>
    public const int Free = ushort.MaxValue;

    private const int FrameWords = TableFormat.MaxPayloadBytes / 8;

    /// <summary>What a pool has beyond the pages of its messages, for short frames; fewer where slots are longer than a frame.</summary>
    private const int Spares = 8;
    private const int LongSpares = 2;

    /// <summary>The most slots that a lane gets for the values of wide ranges, or for combinations of several switches.</summary>
    private const int MaxRangePages = 64;

    public readonly int Count;
    public readonly StoredFrames Frames;
    public readonly ushort[] Lanes;

    /// <summary>The bits of the published signals that a slot's frames hold, where those are one word.</summary>
    public readonly long[] Masks;

    /// <summary>By lane.</summary>
    public readonly ushort[] Newest;

    /// <summary>The ring: after the newest slot comes the oldest.</summary>
    public readonly ushort[] Newer;
    public readonly ushort[] Older;

    private readonly Layout _layout;
    private readonly SlotPool? _pools;

    /// <summary>Each slot's <see cref="PageSelector.Page"/>.</summary>
    private readonly long[] _pages;

    public Slots(Layout layout, Lanes lanes)
    {
        _layout = layout;
        for (int message = 0; message < layout.MessageCount; message++)
        {
            SlotPool? pool = PoolOf(message);
            if (pool is null)
            {
                pool = _pools = new SlotPool(RoomFor(message), _pools);
                pool.Count = pool.Words > FrameWords ? LongSpares : Spares;
            }

            pool.Count += lanes.CountOf(message) * PagesOf(layout, message);
        }

        Count = lanes.Count;
        for (SlotPool? pool = _pools; pool is not null; pool = pool.Next)
        {
            pool.First = Count;
            pool.Count = Count + pool.Count > Policy.Lanes.Most ? Policy.Lanes.Most - Count : pool.Count;
            Count += pool.Count;
        }

        Frames = new StoredFrames(layout, Rooms(lanes));
        Lanes = new ushort[Count];
        Masks = new long[Count];
        Newest = new ushort[lanes.Count];
        Newer = new ushort[Count];
        Older = new ushort[Count];
        _pages = new long[Count];
        Clear();
    }

    /// <summary>How many slots a message's pages take, besides the lane's own.</summary>
    public static int PagesOf(Layout layout, int message)
    {
        int firstSwitch = layout.FirstSwitches[message];
        int endSwitch = layout.FirstSwitches[message + 1];
        long pages = 0;
        for (int index = firstSwitch; index < endSwitch && pages < MaxRangePages; index++)
        {
            long values = 0;
            for (int item = layout.FirstCases[index]; item < layout.FirstCases[index + 1]; item++)
            {
                long span = layout.CaseHighs[item] - layout.CaseLows[item];
                values += span >= 0 && span < MaxRangePages ? span + 1 : MaxRangePages;
            }

            bool besideAnother = index > firstSwitch && layout.SwitchGroups[index] == layout.SwitchGroups[index - 1];
            pages += besideAnother ? (pages + 1) * values : values;
        }

        int cases = layout.FirstCases[endSwitch] - layout.FirstCases[firstSwitch];
        int capped = pages < MaxRangePages ? (int)pages : MaxRangePages;
        return capped > cases ? capped : cases;
    }

    /// <summary>The slot of a page, or -1.</summary>
    public int Find(int lane, long page, int length)
    {
        int newest = Newest[lane];
        int slot = newest;
        while (_pages[slot] != page || Frames.Lengths[slot] != length)
        {
            if ((slot = Older[slot]) == newest)
            {
                return -1;
            }
        }

        return Lanes[slot] == Free ? -1 : slot;
    }

    /// <summary>The slot for a lane's new page: a free one, or else each in its turn, passing over a few whose frames wait.</summary>
    public int Choose(int lane, int message, byte[] states)
    {
        SlotPool pool = PoolOf(message)!;
        if (Lanes[lane] == Free || pool.Count == 0)
        {
            return lane;
        }

        int slot = pool.Turn();
        for (int tries = 7; pool.Used < pool.Count ? Lanes[slot] != Free : states[slot] == PublishPolicy.Waits && tries > 0; tries--)
        {
            slot = pool.Turn();
        }

        return slot;
    }

    /// <summary>Gives a free slot to the page that the selector has just found, as the oldest of its lane.</summary>
    public void Open(int slot, int lane, int message, int sender, PageSelector selector, int groups, int length, long mask)
    {
        Frames.Describe(slot, message, sender, length, selector.Groups, groups);
        Lanes[slot] = (ushort)lane;
        Masks[slot] = mask;
        _pages[slot] = selector.Page;
        if (slot != lane)
        {
            PoolOf(message)!.Used++;
            Link(lane, slot);
        }
    }

    /// <summary>Frees a slot whose frame does not wait. A lane's own stays in the ring.</summary>
    public void Close(int slot)
    {
        int lane = Lanes[slot];
        Lanes[slot] = Free;
        if (lane != slot && lane != Free)
        {
            PoolOf(Frames.Messages[slot])!.Used--;
            Unlink(slot);
            Newest[lane] = Newest[lane] == slot ? Older[slot] : Newest[lane];
        }
    }

    public void MakeNewest(int lane, int slot)
    {
        int newest = Newest[lane];
        if (slot != newest && slot != Newer[newest])
        {
            Unlink(slot);
            Link(lane, slot);
        }

        Newest[lane] = (ushort)slot;
    }

    public void Clear()
    {
        for (int slot = 0; slot < Count; slot++)
        {
            Lanes[slot] = Free;
            Newer[slot] = Older[slot] = (ushort)slot;
        }

        System.Array.Copy(Newer, Newest, Newest.Length);
        for (SlotPool? pool = _pools; pool is not null; pool = pool.Next)
        {
            pool.Used = 0;
        }
    }

    /// <summary>All classic frames share one size of slot, and all CAN FD frames another.</summary>
    private int RoomFor(int message)
    {
        int words = Payloads.WordsOf(_layout, message);
        return words <= 1 ? 1 : words < FrameWords ? FrameWords : words;
    }

    private SlotPool? PoolOf(int message)
    {
        SlotPool? pool = _pools;
        for (int words = RoomFor(message); pool is not null && pool.Words != words;)
        {
            pool = pool.Next;
        }

        return pool;
    }

    private short[] Rooms(Lanes lanes)
    {
        short[] rooms = new short[Count];
        for (int lane = 0; lane < lanes.Count; lane++)
        {
            rooms[lane] = (short)Payloads.WordsOf(_layout, lanes.Messages[lane]);
        }

        for (SlotPool? pool = _pools; pool is not null; pool = pool.Next)
        {
            for (int slot = pool.First; slot < pool.First + pool.Count; slot++)
            {
                rooms[slot] = (short)pool.Words;
            }
        }

        return rooms;
    }

    /// <summary>Puts a slot into a lane's ring, between the newest and the oldest.</summary>
    private void Link(int lane, int slot)
    {
        int newest = Older[slot] = Newest[lane];
        int oldest = Newer[slot] = Newer[newest];
        Newer[newest] = Older[oldest] = (ushort)slot;
    }

    private void Unlink(int slot)
    {
        Newer[Older[slot]] = Newer[slot];
        Older[Newer[slot]] = Older[slot];
    }
}
