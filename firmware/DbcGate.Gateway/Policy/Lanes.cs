using DbcGate.Codec;

namespace DbcGate.Gateway.Policy;

/// <summary>
/// A lane is what takes turns: a message, or one sender of a J1939 message. Message n has lane n, and the lanes of further senders
/// follow those. Each lane remembers its last frame's head, so that the next one like it is found with one probe.
/// </summary>
internal sealed class Lanes
{
    /// <summary>In <see cref="UsualHeads"/>: no frame has this head.</summary>
    public const long Unusual = -1;

    /// <summary>Lanes and slots are numbered in 16 bits, to spare the heap. Every message of the largest table still has a lane.</summary>
    public const int Most = TableFormat.MaxMessages;

    public readonly int Count;
    public readonly ushort[] Messages;

    /// <summary>By identifier modulo its length: the lane to try. That is the right one if it has this identifier.</summary>
    public readonly ushort[] Buckets;

    /// <summary>By lane, and then -1 for an empty bucket.</summary>
    public readonly int[] Ids;

    /// <summary>An identifier below this is unknown if its bucket does not lead to it.</summary>
    public readonly int SurelyUnknownBelow;

    /// <summary>By lane: the head with which a frame surely belongs in the lane's own slot, by no other rule.</summary>
    public readonly long[] UsualHeads;

    private readonly Layout _layout;
    private readonly int _sendersPerMessage;

    /// <summary>By lane: a J1939 sender's address, or -1. Null if no message is J1939's.</summary>
    private readonly short[]? _senders;

    public Lanes(Layout layout, int sendersPerMessage)
    {
        _layout = layout;
        _sendersPerMessage = sendersPerMessage + 1;
        do
        {
            _sendersPerMessage--;
            Count = 0;
            for (int message = 0; message < layout.MessageCount; message++)
            {
                Count += CountOf(message);
            }
        }
        while (Count > Most);

        Messages = new ushort[Count];
        UsualHeads = new long[Count + 1];
        _senders = layout.HasMessageWith(TableFormat.J1939) ? new short[Count] : null;
        for (int message = 0, further = layout.MessageCount; message < layout.MessageCount; message++)
        {
            Messages[message] = (ushort)message;
            for (int left = CountOf(message) - 1; left > 0; left--)
            {
                Messages[further++] = (ushort)message;
            }
        }

        // Where the compiler found each identifier a bucket of its own, its buckets serve as they are.
        bool isFixed = layout.Index.BucketsSuffice && Count == layout.MessageCount;
        SurelyUnknownBelow = isFixed ? FrameId.Remote : 0;
        Buckets = isFixed ? layout.Index.Buckets : new ushort[(30 * ((Count / 8) + 1)) + 7];
        Ids = isFixed ? layout.Ids : new int[Count + 1];
        Clear();
    }

    public int CountOf(int message) =>
        (_layout.MessageFlags[message] & TableFormat.J1939) != 0 && _layout.NeededBytes[message] > 0 ? _sendersPerMessage : 1;

    /// <summary>-1 unless the lane is a J1939 sender's.</summary>
    public int SenderOf(int lane) => _senders is null ? -1 : _senders[lane];

    /// <summary>Where a J1939 message's further lanes start.</summary>
    public int SecondOf(int message)
    {
        int start = _layout.MessageCount;
        for (int end = Count; start < end;)
        {
            int middle = (start + end) >> 1;
            start = Messages[middle] < message ? middle + 1 : start;
            end = Messages[middle] < message ? end : middle;
        }

        return start;
    }

    /// <summary>A sender's lane, or else the complement of the message's lane that has been silent longest.</summary>
    public int Find(int message, int sender, long[] seenMs)
    {
        if (_senders is null || _senders[message] == sender)
        {
            return message;
        }

        int stalest = message;
        for (int lane = SecondOf(message), end = lane + _sendersPerMessage - 1; lane < end; lane++)
        {
            if (_senders[lane] == sender)
            {
                return lane;
            }

            stalest = seenMs[lane] < seenMs[stalest] ? lane : stalest;
        }

        return ~stalest;
    }

    /// <summary>Gives a lane to a sender, or with -1 to none.</summary>
    public void Assign(int lane, int sender)
    {
        if (_senders is short[] senders)
        {
            senders[lane] = (short)sender;
        }

        UsualHeads[lane] = Unusual;
        if (SurelyUnknownBelow == 0)
        {
            Ids[lane] = -1;
        }
    }

    /// <summary>Lets the next frame with this identifier find the lane through its bucket.</summary>
    public void Remember(int lane, int id)
    {
        if (SurelyUnknownBelow == 0)
        {
            Ids[lane] = id;
            Buckets[id % Buckets.Length] = (ushort)lane;
        }
    }

    public void SetUsual(int lane, long head) => UsualHeads[lane] = head;

    public void Clear()
    {
        for (int lane = 0; lane < Count; lane++)
        {
            Assign(lane, -1);
        }

        Ids[Count] = -1;
        UsualHeads[Count] = Unusual;
    }
}
