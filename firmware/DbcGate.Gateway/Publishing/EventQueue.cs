using DbcGate.Codec;

namespace DbcGate.Gateway.Publishing;

/// <summary>Frames of event messages that the broker has not yet confirmed, oldest first. When it is full, the oldest gives way.</summary>
internal sealed class EventQueue(Layout layout, int capacity, Counters counters)
{
    /// <summary>How many may be unconfirmed at once; brokers allow at least about this many.</summary>
    private const int Window = 16;

    public readonly int[] Messages = new int[capacity];
    public readonly short[] Senders = new short[capacity];
    public readonly int[] Slots = new int[capacity];
    public readonly byte[] Lengths = new byte[capacity];
    public readonly long[] TimesUs = new long[capacity];
    public readonly Payloads Payloads = new(layout, capacity);

    public int Count;

    /// <summary>How many of the oldest have been sent on this connection.</summary>
    public int InFlight;

    /// <summary>How many have ever left the queue, from which places and packet ids follow.</summary>
    public long Departed;

    public bool IsFull => Count == capacity;

    /// <summary>The place of the next event to send, or -1 if there is none or it must wait.</summary>
    public int Next => InFlight < Count && InFlight < Window ? (int)((Departed + InFlight) % capacity) : -1;

    public int NextPacketId => PacketId(InFlight);

    /// <summary>Makes room for one more, and returns its place.</summary>
    public int Add()
    {
        if (IsFull)
        {
            counters.LostEvents++;
            RemoveOldest();
        }

        return (int)((Departed + Count++) % capacity);
    }

    /// <summary>Starts over with the oldest, for a new connection.</summary>
    public void SendAgain() => InFlight = 0;

    /// <summary>A broker confirms in order, so any other id is that of an event which has given way.</summary>
    public void Confirm(int packetId)
    {
        if (InFlight > 0 && packetId == PacketId(0))
        {
            counters.Published++;
            RemoveOldest();
        }
    }

    /// <summary>From 1 to 2^15; those above are left to subscriptions.</summary>
    private int PacketId(int offset) => ((int)(Departed + offset) & 0x7FFF) + 1;

    private void RemoveOldest()
    {
        Departed++;
        Count--;
        InFlight -= InFlight > 0 ? 1 : 0;
    }
}
