namespace DbcGate.Gateway.Policy;

/// <summary>
/// The lanes of one interval that have published and may not yet again. They all wait equally long, so the first in is the first
/// due: no search, and none can starve.
/// </summary>
internal sealed class Cooldown(int intervalMs, int lanes)
{
    public readonly int IntervalMs = intervalMs;

    /// <summary>A ring with one place to spare. The place at <see cref="Tail"/> is never due, so a scan stops there by itself.</summary>
    public readonly int[] Lanes = new int[lanes + 1];
    public readonly long[] DuesMs = Never(lanes + 1);
    public int Head;
    public int Tail;

    /// <summary>Returns when the lane is due.</summary>
    public long Add(int lane, long nowMs)
    {
        Lanes[Tail] = lane;
        long dueMs = DuesMs[Tail] = nowMs + IntervalMs;
        Tail = (Tail + 1) % Lanes.Length;
        DuesMs[Tail] = long.MaxValue;
        return dueMs;
    }

    public void Clear()
    {
        Head = Tail;
        DuesMs[Tail] = long.MaxValue;
    }

    private static long[] Never(int count)
    {
        long[] dues = new long[count];
        dues[0] = long.MaxValue;
        return dues;
    }
}
