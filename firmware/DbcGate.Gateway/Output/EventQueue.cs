using DbcGate.Codec;
using DbcGate.Gateway.Messages;

namespace DbcGate.Gateway.Output;

/// <summary>Frames of event messages that the broker has not yet confirmed, oldest first. When it is full, the oldest gives way.</summary>
internal sealed class EventQueue
{
    private const int DefaultCapacity = 64;
    private const int LargestCapacity = 1 << 16;

    /// <summary>How many may be unconfirmed at once; brokers allow at least about this many.</summary>
    private const int Window = 16;

    /// <summary>Packet ids run from 1 to 2^15; those above are left to subscriptions.</summary>
    private const int IdMask = 0x7FFF;

    public readonly StoredFrames Frames;

    /// <summary>By place: the slot that the frame came from.</summary>
    public readonly int[] Slots;

    private readonly Counters _counters;

    /// <summary>Bit n is set if the broker has confirmed the nth in flight ahead of an older one.</summary>
    private int _confirmed;

    private EventQueue(Layout layout, int capacity, int words, Counters counters)
    {
        _counters = counters;
        short[] rooms = new short[capacity];
        for (int place = 0; place < capacity; place++)
        {
            rooms[place] = (short)words;
        }

        Frames = new StoredFrames(layout, rooms);
        Slots = new int[capacity];
    }

    public int Count { get; private set; }

    /// <summary>How many of the oldest have been sent on this connection.</summary>
    public int InFlight { get; private set; }

    /// <summary>How many have ever left the queue, from which places and packet ids follow.</summary>
    public long Departed { get; private set; }

    public bool IsFull => Count == Slots.Length;

    /// <summary>The place of the next event to send, or -1 if there is none or it must wait.</summary>
    public int Next => InFlight < Count && InFlight < Window ? (int)((Departed + InFlight) % Slots.Length) : -1;

    public int NextPacketId => ((int)(Departed + InFlight) & IdMask) + 1;

    /// <summary>Null unless the table has an event message.</summary>
    public static EventQueue? Open(Layout layout, Settings settings, Counters counters)
    {
        int words = -1;
        for (int message = 0; message < layout.MessageCount; message++)
        {
            if ((layout.MessageFlags[message] & TableFormat.Event) != 0 && Payloads.WordsOf(layout, message) > words)
            {
                words = Payloads.WordsOf(layout, message);
            }
        }

        int capacity = settings.Number(SettingKey.EventQueue, DefaultCapacity);
        capacity = capacity < 1 || capacity > LargestCapacity ? DefaultCapacity : capacity;
        return words < 0 ? null : new EventQueue(layout, capacity, words, counters);
    }

    /// <summary>Adds a slot's frame. Returns the slot of an event that had to give way unsent, or -1.</summary>
    public int Add(StoredFrames frames, int slot)
    {
        int unsent = IsFull && InFlight == 0 ? Slots[Next] : -1;
        if (IsFull)
        {
            _counters.LostEvents++;
            RemoveOldest();
        }

        int place = (int)((Departed + Count++) % Slots.Length);
        Frames.Copy(place, frames, slot);
        Slots[place] = slot;
        return unsent;
    }

    public void MarkSent() => InFlight++;

    /// <summary>Starts over with the oldest, for a new connection. Those behind it go again too, so that the last stays the last.</summary>
    public void SendAgain() => InFlight = _confirmed = 0;

    /// <summary>Brokers may confirm in any order. An id that is not in flight is that of an event which has given way.</summary>
    public void Confirm(int packetId)
    {
        int offset = (packetId - 1 - (int)Departed) & IdMask;
        if (offset == 0 && InFlight != 0 && packetId <= IdMask + 1)
        {
            _counters.Published++;
            RemoveOldest();
        }
        else if (offset < InFlight && packetId <= IdMask + 1)
        {
            _confirmed |= 1 << offset;
        }
    }

    /// <summary>The confirmed ones right behind it leave with it.</summary>
    private void RemoveOldest()
    {
        for (bool isConfirmed = true; isConfirmed; _counters.Published += isConfirmed ? 1 : 0)
        {
            Departed++;
            Count--;
            InFlight -= InFlight > 0 ? 1 : 0;
            isConfirmed = ((_confirmed >>= 1) & 1) != 0;
        }
    }
}
