namespace DbcGate.Gateway.Policy;

/// <summary>
/// The lanes that rest at one pace, or those that stand in the line. All in one queue rest equally long, so the first in is the first
/// due: there is no search, and none can starve.
/// </summary>
/// <remarks>A queue is a circle of which the last lane is known, so a lane that publishes again is last without being moved.</remarks>
/// <param name="nexts">Shared by all queues: for each lane, the next in its circle, or <see cref="None"/>.</param>
internal sealed class LaneQueue(ushort[] nexts, int intervalMs, int heartbeatMs)
{
    /// <summary>The lane is in no queue.</summary>
    public const ushort None = ushort.MaxValue;

    public readonly int IntervalMs = intervalMs;
    public readonly int HeartbeatMs = heartbeatMs;

    /// <summary>-1 while the queue is empty.</summary>
    public int Last = -1;

    /// <summary>The queue of another pace, or this one: they form a circle too.</summary>
    public LaneQueue Other = null!;

    public void Append(int lane)
    {
        int last = Last < 0 ? lane : Last;
        nexts[lane] = nexts[last];
        nexts[last] = (ushort)(Last = lane);
    }

    /// <summary>Takes out the first lane, which follows <paramref name="last"/>, and returns the queue's last from now on.</summary>
    public int RemoveAfter(int last)
    {
        int first = nexts[last];
        nexts[last] = nexts[first];
        nexts[first] = None;
        return Last = first == last ? -1 : last;
    }
}
