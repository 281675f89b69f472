using DbcGate.Codec;

namespace DbcGate.Gateway.Policy;

/// <summary>
/// The newest frame of everything that is tracked by itself. A lane is a message, or one sender of a J1939 message; a slot is one page
/// of a lane. Lane n has slot n of its own, and message n has lane n, so a plain message needs no look-up. Further slots come from
/// the <see cref="SlotPool"/>. A lane's slots form a ring in the order of their frames, which is the order they are published in:
/// a signal that several pages share then ends with its newest value.
/// </summary>
internal sealed class Slots
{
    /// <summary>In <see cref="Lengths"/>: the frame held every signal of its page.</summary>
    public const int Whole = 255;

    /// <summary>Slots for frames shorter than others of their page.</summary>
    private const int Spares = 8;

    /// <summary>The most slots that a message gets for the values of wide ranges, or for combinations of several switches.</summary>
    private const int MaxRangePages = 64;

    public readonly int LaneCount;
    public readonly int SendersPerMessage;
    public readonly ushort[] LaneMessages;

    /// <summary>A J1939 sender's address; -1 for none.</summary>
    public readonly short[] LaneSenders;

    /// <summary>When a lane's last frame came, to within its interval; -1 before the first.</summary>
    public readonly long[] LaneSeenMs;
    public readonly int[] LaneNewest;

    public readonly byte[] States;
    public readonly Payloads Payloads;
    public readonly byte[] Lengths;
    public readonly long[] TimesUs;

    /// <summary>From when an unchanged frame is published all the same.</summary>
    public readonly long[] BeatsMs;

    /// <summary>The ring: after the newest slot comes the oldest.</summary>
    public readonly int[] Newer;
    public readonly int[] Older;

    private readonly int _messageCount;

    public Slots(Layout layout, int sendersPerMessage)
    {
        _messageCount = layout.MessageCount;
        SendersPerMessage = sendersPerMessage;
        int pages = Spares;
        for (int message = 0; message < layout.MessageCount; message++)
        {
            int lanes = LanesOf(layout, message);
            LaneCount += lanes;
            pages += lanes * PagesOf(layout, message);
        }

        LaneMessages = new ushort[LaneCount];
        LaneSenders = new short[LaneCount];
        LaneSeenMs = new long[LaneCount];
        LaneNewest = new int[LaneCount];
        States = new byte[LaneCount + pages];
        Payloads = new Payloads(layout, States.Length);
        Lengths = new byte[States.Length];
        TimesUs = new long[States.Length];
        BeatsMs = new long[States.Length];
        Newer = new int[States.Length];
        Older = new int[States.Length];
        for (int message = 0, extra = layout.MessageCount; message < layout.MessageCount; message++)
        {
            LaneMessages[message] = (ushort)message;
            for (int left = LanesOf(layout, message) - 1; left > 0; left--)
            {
                LaneMessages[extra++] = (ushort)message;
            }
        }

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

    /// <summary>Where a J1939 message's further lanes start. Those of all messages follow the first lanes, in the same order.</summary>
    public int SecondLaneOf(int message)
    {
        int start = _messageCount;
        for (int end = LaneCount; start < end;)
        {
            int middle = (start + end) >> 1;
            start = LaneMessages[middle] < message ? middle + 1 : start;
            end = LaneMessages[middle] < message ? end : middle;
        }

        return start;
    }

    /// <summary>Forgets every frame.</summary>
    public void Clear()
    {
        System.Array.Clear(States, 0, States.Length);
        for (int lane = 0; lane < LaneCount; lane++)
        {
            ClearLane(lane);
        }
    }

    /// <summary>Leaves a lane with only its own slot, empty.</summary>
    public void ClearLane(int lane)
    {
        LaneSenders[lane] = -1;
        LaneSeenMs[lane] = -1;
        LaneNewest[lane] = Newer[lane] = Older[lane] = lane;
        States[lane] = SlotState.Empty;
        Lengths[lane] = Whole;
        BeatsMs[lane] = 0;
    }

    /// <summary>Puts a slot that is in no ring into a lane's, as its oldest.</summary>
    public void Link(int lane, int slot)
    {
        int newest = LaneNewest[lane];
        int oldest = Newer[slot] = Newer[newest];
        Older[slot] = newest;
        Newer[newest] = Older[oldest] = slot;
    }

    public void Unlink(int lane, int slot)
    {
        Newer[Older[slot]] = Newer[slot];
        Older[Newer[slot]] = Older[slot];
        if (LaneNewest[lane] == slot)
        {
            LaneNewest[lane] = Older[slot];
        }
    }

    public void MakeNewest(int lane, int slot)
    {
        int newest = LaneNewest[lane];
        if (slot != newest && slot != Newer[newest])
        {
            Unlink(lane, slot);
            Link(lane, slot);
        }

        LaneNewest[lane] = slot;
    }

    private int LanesOf(Layout layout, int message) =>
        (layout.MessageFlags[message] & TableFormat.J1939) != 0 && layout.NeededBytes[message] > 0 ? SendersPerMessage : 1;
}
