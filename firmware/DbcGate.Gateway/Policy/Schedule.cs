using DbcGate.Codec;

namespace DbcGate.Gateway.Policy;

/// <summary>When each lane may publish.</summary>
internal sealed class Schedule
{
    public readonly int[] IntervalsMs;
    public readonly int[] HeartbeatsMs;

    /// <summary>One for each distinct interval above zero.</summary>
    public readonly Cooldown[] Cooldowns;

    /// <summary>Whether a lane is in a cooldown.</summary>
    public readonly bool[] Cooling;

    /// <summary>Nothing is due before this.</summary>
    public long NextDueMs = long.MaxValue;

    /// <summary>With <paramref name="everyFrame"/>, no message waits and each is always due for its heartbeat.</summary>
    public Schedule(Layout layout, Slots slots, bool everyFrame)
    {
        IntervalsMs = everyFrame ? new int[layout.MessageCount] : layout.IntervalsMs;
        HeartbeatsMs = everyFrame ? IntervalsMs : layout.HeartbeatsMs;
        Cooling = new bool[slots.LaneCount];
        int[] intervals = new int[layout.MessageCount];
        int[] lanes = new int[layout.MessageCount];
        int distinct = 0;
        foreach (int message in slots.LaneMessages)
        {
            if (IntervalsMs[message] > 0)
            {
                int index = 0;
                while (index < distinct && intervals[index] != IntervalsMs[message])
                {
                    index++;
                }

                intervals[index] = IntervalsMs[message];
                lanes[index]++;
                distinct += index == distinct ? 1 : 0;
            }
        }

        Cooldowns = new Cooldown[distinct];
        for (int i = 0; i < distinct; i++)
        {
            Cooldowns[i] = new Cooldown(intervals[i], lanes[i]);
        }
    }

    /// <summary>Starts the cooldown of a lane whose message has an interval.</summary>
    public void Start(int lane, int message, long nowMs)
    {
        int index = 0;
        while (Cooldowns[index].IntervalMs != IntervalsMs[message])
        {
            index++;
        }

        Cooling[lane] = true;
        WakeAt(Cooldowns[index].Add(lane, nowMs));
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
        System.Array.Clear(Cooling, 0, Cooling.Length);
        foreach (Cooldown cooldown in Cooldowns)
        {
            cooldown.Clear();
        }
    }
}
