using DbcGate.Codec;
using DbcGate.Gateway.Messages;

namespace DbcGate.Gateway.Policy;

/// <summary>
/// For each lane, a last frame whose change was <see cref="Change.Slight"/>. If the lane then falls quiet, it goes out after all,
/// so that the last value is always right.
/// </summary>
internal sealed class HeldFrames
{
    /// <summary>A lane is quiet after three of its last gaps between frames, but no sooner than this.</summary>
    private const int QuietMs = 250;

    /// <summary>By lane: its place. The lanes that never hold a frame share place 0, which stays empty.</summary>
    public readonly ushort[] Places;

    /// <summary>By place: the slot that its frame belongs in, or -1 while it has none.</summary>
    public readonly int[] Slots;
    public readonly Payloads Frames;

    /// <summary>No lane is quiet before this.</summary>
    public long NextQuietMs = long.MaxValue;

    private readonly long[] _quietFromMs;
    private long _laterQuietMs;

    public HeldFrames(Layout layout, Lanes lanes, Changes changes)
    {
        Places = new ushort[lanes.Count];
        short[] rooms = new short[lanes.Count + 1];
        int count = 1;
        for (int lane = 0; lane < lanes.Count; lane++)
        {
            if ((changes.Traits[lanes.Messages[lane]] & (Changes.HasDeadband | Changes.PagesApart)) != 0)
            {
                Places[lane] = (ushort)count;
                rooms[count++] = (short)Payloads.WordsOf(layout, lanes.Messages[lane]);
            }
        }

        Slots = new int[count];
        Frames = new Payloads(layout, rooms, count);
        _quietFromMs = new long[count];
    }

    public int Count
    {
        get
        {
            int count = 0;
            foreach (int slot in Slots)
            {
                count += slot >= 0 ? 1 : 0;
            }

            return count;
        }
    }

    /// <summary>Holds what has been stored in a place, and returns when its lane will be quiet.</summary>
    /// <param name="gapMs">The time since the lane's frame before.</param>
    public long Hold(int place, int slot, long nowMs, long gapMs)
    {
        long quietMs = _quietFromMs[place] = nowMs + (gapMs > QuietMs / 3 ? 3 * gapMs : QuietMs);
        Slots[place] = slot;
        return NextQuietMs = quietMs < NextQuietMs ? quietMs : NextQuietMs;
    }

    /// <summary>Stops holding a frame, which still lies in its place.</summary>
    public void Release(int place) => Slots[place] = -1;

    /// <summary>The next place after <paramref name="place"/> with the frame of a quiet lane. A search starts and ends at 0.</summary>
    public int NextQuiet(int place, long nowMs)
    {
        _laterQuietMs = place == 0 ? long.MaxValue : _laterQuietMs;
        for (int[] slots = Slots; ++place < slots.Length;)
        {
            if (slots[place] >= 0)
            {
                long quietMs = _quietFromMs[place];
                if (quietMs <= nowMs)
                {
                    return place;
                }

                _laterQuietMs = quietMs < _laterQuietMs ? quietMs : _laterQuietMs;
            }
        }

        NextQuietMs = _laterQuietMs;
        return 0;
    }

    public void Clear()
    {
        for (int place = 0; place < Slots.Length; place++)
        {
            Release(place);
        }
    }
}
