using DbcGate.Codec;
using DbcGate.Gateway.Basics;
using DbcGate.Gateway.Policy;
using DbcGate.Gateway.Records;

namespace DbcGate.Gateway.Session;

/// <summary>Names the messages that have arrived, and have now missed ten cycles.</summary>
internal sealed class StaleList(Layout layout, RecordText records, PublishPolicy policy)
{
    private const int MissedCycles = 10;

    /// <summary>For a message whose DBC gives no cycle time.</summary>
    private const int WithoutCycleMs = 10_000;

    /// <summary>The loop's own delays must not make a fast message stale.</summary>
    private const int SoonestMs = 250;

    /// <summary>Adds as many names as end before <paramref name="limit"/>, with commas between, and returns the number of all.</summary>
    public int AddNames(ByteWriter json, int limit, long busMs)
    {
        long[] seenMs = policy.SeenMs;
        long recentMs = busMs - SoonestMs;
        int count = 0;
        for (int message = 0, end = layout.MessageCount, first = json.Count; message < end; message++)
        {
            if (seenMs[message] < recentMs && seenMs[message] >= 0 && IsStale(message, busMs))
            {
                count++;
                int start = records.NameStart(message);
                int size = records.NameEnd(message) - start;
                if (json.Count + size < limit)
                {
                    if (json.Count != first)
                    {
                        json.Add(',');
                    }

                    json.Add(records.Text, start, size);
                }
            }
        }

        return count;
    }

    private bool IsStale(int message, long busMs)
    {
        long cycleMs = layout.CyclesMs is null ? 0 : layout.CyclesMs[message];
        long allowedMs = cycleMs > 0 ? MissedCycles * cycleMs : WithoutCycleMs;
        long sinceMs = busMs - (allowedMs > SoonestMs ? allowedMs : SoonestMs);
        bool isStale = (cycleMs != 0 || (layout.MessageFlags[message] & TableFormat.Event) == 0) && IsSilent(message, sinceMs);
        for (int further = isStale ? policy.Lanes.CountOf(message) - 1 : 0; isStale && further > 0;)
        {
            isStale = IsSilent(policy.Lanes.SecondOf(message) + --further, sinceMs);
        }

        return isStale;
    }

    private bool IsSilent(int lane, long sinceMs) =>
        policy.SeenMs[lane] < sinceMs && policy.States[policy.Slots.Newest[lane]] != PublishPolicy.Waits;
}
