using DbcGate.Codec;

namespace DbcGate.Gateway.Policy;

/// <summary>
/// For each lane, a last frame that was no reason to publish, yet differs from what subscribers hold: it lies within a deadband, or only
/// turns to another page. If no other frame follows, it goes out after all, so that the last value is always right.
/// </summary>
internal sealed class HeldFrames
{
    /// <summary>The lanes that can hold a frame, and for each lane its place among them or -1.</summary>
    public readonly int[] Lanes;
    public readonly int[] Places;

    /// <summary>By place: the slot that the frame belongs in, or -1 while none is held.</summary>
    public readonly int[] TargetSlots;
    public readonly Payloads Payloads;
    public readonly byte[] Lengths;
    public readonly long[] TimesUs;
    public readonly long[] QuietFromMs;

    public HeldFrames(Layout layout, Slots slots, byte[] traits)
    {
        Places = new int[slots.LaneCount];
        int count = 0;
        for (int lane = 0; lane < Places.Length; lane++)
        {
            Places[lane] = traits[slots.LaneMessages[lane]] != 0 ? count++ : -1;
        }

        Lanes = new int[count];
        TargetSlots = new int[count];
        Payloads = new Payloads(layout, count);
        Lengths = new byte[count];
        TimesUs = new long[count];
        QuietFromMs = new long[count];
        for (int lane = 0; lane < Places.Length; lane++)
        {
            if (Places[lane] >= 0)
            {
                Lanes[Places[lane]] = lane;
            }
        }

        Clear();
    }

    public int Count
    {
        get
        {
            int count = 0;
            foreach (int slot in TargetSlots)
            {
                count += slot >= 0 ? 1 : 0;
            }

            return count;
        }
    }

    public void Clear()
    {
        for (int place = 0; place < TargetSlots.Length; place++)
        {
            TargetSlots[place] = -1;
        }
    }
}
