using DbcGate.Codec;

namespace DbcGate.Gateway.Policy;

/// <summary>
/// When each lane may publish. The lanes of one interval that are cooling down form a ring. They all wait equally long, so the first in
/// is the first due: there is no search, none can starve, and one that publishes again is last in its ring without being moved.
/// </summary>
internal sealed class Schedule
{
    public readonly int[] IntervalsMs;
    public readonly int[] HeartbeatsMs;

    /// <summary>For each ring, its interval and its last lane, which the first follows; -1 while it is empty.</summary>
    public readonly int[] RingIntervalsMs;
    public readonly int[] RingLasts;

    /// <summary>For each lane, the next in its ring, or -1 if it is not cooling down; and when that ends.</summary>
    public readonly int[] Nexts;
    public readonly long[] DuesMs;

    /// <summary>Nothing is due before this.</summary>
    public long NextDueMs = long.MaxValue;

    /// <summary>With <paramref name="everyFrame"/>, no message waits and each is always due for its heartbeat.</summary>
    public Schedule(Layout layout, Slots slots, bool everyFrame)
    {
        IntervalsMs = everyFrame ? new int[layout.MessageCount] : layout.IntervalsMs;
        HeartbeatsMs = everyFrame ? IntervalsMs : layout.HeartbeatsMs;
        Nexts = new int[slots.LaneCount];
        DuesMs = new long[slots.LaneCount];
        int[] intervals = new int[layout.MessageCount];
        int distinct = 0;
        foreach (int intervalMs in IntervalsMs)
        {
            int ring = 0;
            while (ring < distinct && intervals[ring] != intervalMs)
            {
                ring++;
            }

            intervals[ring] = intervalMs;
            distinct += ring == distinct && intervalMs > 0 ? 1 : 0;
        }

        RingIntervalsMs = new int[distinct];
        RingLasts = new int[distinct];
        System.Array.Copy(intervals, RingIntervalsMs, distinct);
        Clear();
    }

    /// <summary>Starts the cooldown of a lane that has published, if its message has an interval.</summary>
    public void Start(int lane, int message, long nowMs)
    {
        int intervalMs = IntervalsMs[message];
        if (intervalMs == 0)
        {
            return;
        }

        int ring = 0;
        while (RingIntervalsMs[ring] != intervalMs)
        {
            ring++;
        }

        int last = RingLasts[ring] < 0 ? lane : RingLasts[ring];
        Nexts[lane] = Nexts[last];
        Nexts[last] = RingLasts[ring] = lane;
        WakeAt(DuesMs[lane] = nowMs + intervalMs);
    }

    /// <summary>Takes the lane after <paramref name="last"/> out of its ring, and returns the ring's last lane.</summary>
    public int RemoveFirst(int last)
    {
        int first = Nexts[last];
        Nexts[last] = Nexts[first];
        Nexts[first] = -1;
        return first == last ? -1 : last;
    }

    public void WakeAt(long dueMs)
    {
        if (dueMs < NextDueMs)
        {
            NextDueMs = dueMs;
        }
    }

    public void Clear()
    {
        for (int lane = 0; lane < Nexts.Length; lane++)
        {
            Nexts[lane] = -1;
        }

        for (int ring = 0; ring < RingLasts.Length; ring++)
        {
            RingLasts[ring] = -1;
        }
    }
}
