using DbcGate.Codec;
using DbcGate.Gateway.Mqtt;
using DbcGate.Gateway.Net;
using DbcGate.Gateway.Policy;
using DbcGate.Gateway.Records;

namespace DbcGate.Gateway.Publishing;

/// <summary>
/// Turns slots into records and hands them to the outputs. It never waits for one: a record that the broker cannot take is counted as
/// lost, and its slot is owed until the broker has caught up.
/// </summary>
internal sealed class Publisher
{
    private const int DefaultEventQueue = 64;
    private const int LargestEventQueue = 1 << 16;

    public readonly RecordText Records;
    public readonly PlainPublisher Plain;

    /// <summary>Null without event messages, or without a broker.</summary>
    public readonly EventQueue? Events;

    /// <summary>Set once the sizes of all packets are known.</summary>
    public MqttOutbox Outbox = null!;

    private readonly Layout _layout;
    private readonly Slots _slots;
    private readonly Counters _counters;
    private readonly RecordBuilder _builder;
    private readonly UdpOutput? _udp;
    private readonly SignalTopics? _signalTopics;
    private int _nextLaneToRepay;

    public Publisher(
        Table table, Topics topics, Slots slots, PageSelector selector, Changes changes, Counters counters,
        bool hasBroker, IDatagramSocket? udp)
    {
        _layout = table.Layout;
        _slots = slots;
        _counters = counters;
        var values = new ValueText(_layout);
        Records = new RecordText(table, topics, values);
        var patcher = new RecordPatcher(_layout, Records, values, changes.Masks);
        var time = new TimeText();
        _builder = new RecordBuilder(_layout, Records, patcher, selector, time);
        _udp = udp is null ? null : new UdpOutput(udp, counters, Records.LargestPacket);
        Plain = new PlainPublisher(this, _layout, slots, counters, patcher, time, _udp);
        _signalTopics = hasBroker && table.Settings.Number(SettingKey.SignalTopics, 0) != 0
            ? new SignalTopics(table, topics, values)
            : null;
        int capacity = table.Settings.Number(SettingKey.EventQueue, DefaultEventQueue);
        for (int message = 0; message < _layout.MessageCount && hasBroker; message++)
        {
            if ((_layout.MessageFlags[message] & TableFormat.Event) != 0)
            {
                Events ??= new EventQueue(_layout, capacity < 1 || capacity > LargestEventQueue ? DefaultEventQueue : capacity, counters);
            }
        }
    }

    /// <summary>Whether some slot may be owed.</summary>
    public bool Owes { get; private set; }

    /// <summary>Room enough for any record together with one of its signal topics, so that repaying always gets further.</summary>
    public int LargestPacket => Records.LargestPacket + MqttPacket.IdAllowance + (_signalTopics is null ? 0 : _signalTopics.LargestPacket);

    public int Waiting => (_udp is null ? 0 : _udp.Waiting) + (Events is null ? 0 : Events.Count);

    /// <summary>Whether <see cref="Plain"/> can serve a message.</summary>
    public bool IsPlain(int message) => _signalTopics is null && !IsEvent(message);

    /// <summary>Publishes any slot.</summary>
    public void Publish(int lane, int slot)
    {
        ByteWriter json = _builder.Json;
        _slots.States[slot] = SlotState.Sent;
        if (IsEvent(_slots.LaneMessages[lane]))
        {
            Enqueue(lane, slot);
        }
        else if (Send(lane, slot))
        {
            _counters.Published++;
        }
        else
        {
            Miss(slot, json.Bytes, 0, json.Count);
            return;
        }

        _udp?.AddLine(json.Bytes, 0, json.Count, false);
    }

    /// <summary>The broker did not take a slot's record.</summary>
    public void Miss(int slot, byte[] json, int start, int size)
    {
        Owe(slot);
        if (_udp is not null)
        {
            _udp.AddLine(json, start, size, true);
        }
        else if (Outbox.IsOnline)
        {
            _counters.LostBusy++;
        }
        else
        {
            _counters.LostOffline++;
        }
    }

    public void SendDatagram() => _udp?.Flush();

    /// <summary>After a new login, the broker is owed every current value and every unconfirmed event.</summary>
    public void OweAll()
    {
        byte[] states = _slots.States;
        for (int slot = 0; slot < states.Length; slot++)
        {
            if (states[slot] == SlotState.Sent)
            {
                Owe(slot);
            }
        }

        Events?.SendAgain();
        _signalTopics?.Forget();
    }

    /// <summary>Sends queued events and owed slots for as long as there is room. Lanes take turns, so none is left out for ever.</summary>
    public void CatchUp()
    {
        while (Events is not null && Events.Next >= 0 && SendEvent(Events))
        {
            Events.InFlight++;
        }

        if (!Owes)
        {
            return;
        }

        Owes = false;
        for (int left = _slots.LaneCount; left > 0; left--)
        {
            int lane = _nextLaneToRepay;
            if (!Repay(lane))
            {
                return;
            }

            _nextLaneToRepay = (lane + 1) % _slots.LaneCount;
        }
    }

    private bool IsEvent(int message) => Events is not null && (_layout.MessageFlags[message] & TableFormat.Event) != 0;

    private void Owe(int slot)
    {
        _slots.States[slot] = SlotState.Owed;
        Owes = true;
    }

    /// <summary>Sends a lane's first owed slot and all newer ones, so that shared signals end up newest. False if room ran out.</summary>
    private bool Repay(int lane)
    {
        Slots slots = _slots;
        bool repaying = false;
        int slot = slots.LaneNewest[lane];
        do
        {
            slot = slots.Newer[slot];
            int state = slots.States[slot];
            if (state == SlotState.Owed || (repaying && state == SlotState.Sent))
            {
                // A current value must not overtake the events that led to it.
                if (IsEvent(slots.LaneMessages[lane]) && Events!.InFlight < Events.Count)
                {
                    return Owes = true;
                }

                repaying = true;
                slots.States[slot] = SlotState.Sent;
                if (!Send(lane, slot))
                {
                    Owe(slot);
                    return false;
                }

                _counters.Republished++;
                if (slots.States[slot] == SlotState.Owed)
                {
                    return false;
                }
            }
        }
        while (slot != slots.LaneNewest[lane]);

        return true;
    }

    private void Build(int lane, int slot)
    {
        Slots slots = _slots;
        int message = slots.LaneMessages[lane];
        _builder.Build(
            message, slots.LaneSenders[lane], slots.Payloads.Words, slots.Payloads.At(message, slot),
            slots.Lengths[slot], slots.TimesUs[slot]);
    }

    /// <summary>Builds a slot's record and adds it to the outbox; false if that cannot take it.</summary>
    private bool Send(int lane, int slot)
    {
        Slots slots = _slots;
        int message = slots.LaneMessages[lane];
        Build(lane, slot);
        if (!AddBuilt(message, 0))
        {
            return false;
        }

        if (_signalTopics is not null
            && !_signalTopics.Publish(Outbox, _builder, slots.Payloads.Words, slots.Payloads.At(message, slot), slots.Lengths[slot]))
        {
            Owe(slot);
        }

        return true;
    }

    private bool AddBuilt(int message, int packetId)
    {
        ByteWriter json = _builder.Json;
        int topic = Records.TopicStart(message);
        int topicSize = Records.JsonStarts[message] - topic;
        if (!Outbox.MakeRoom(MqttPacket.PublishSize(topicSize, json.Count) + MqttPacket.IdAllowance))
        {
            return false;
        }

        MqttPacket.AddPublishHeader(Outbox, Records.Text, topic, topicSize, json.Count, packetId, false);
        Outbox.Add(json.Bytes, 0, json.Count);
        return true;
    }

    private void Enqueue(int lane, int slot)
    {
        EventQueue events = Events!;
        int message = _slots.LaneMessages[lane];

        // An event that gives way unsent may be its message's last value, which the broker must still get.
        if (events.IsFull && events.InFlight == 0 && _slots.States[events.Slots[events.Next]] == SlotState.Sent)
        {
            Owe(events.Slots[events.Next]);
        }

        int place = events.Add();
        events.Messages[place] = message;
        events.Senders[place] = _slots.LaneSenders[lane];
        events.Slots[place] = slot;
        events.Lengths[place] = _slots.Lengths[slot];
        events.TimesUs[place] = _slots.TimesUs[slot];
        events.Payloads.Store(message, place, _slots.Payloads.Words, _slots.Payloads.At(message, slot));
        if (_udp is not null)
        {
            Build(lane, slot);
        }
    }

    private bool SendEvent(EventQueue events)
    {
        int place = events.Next;
        int message = events.Messages[place];
        int at = events.Payloads.At(message, place);
        _builder.Build(message, events.Senders[place], events.Payloads.Words, at, events.Lengths[place], events.TimesUs[place]);
        if (!AddBuilt(message, events.NextPacketId))
        {
            return false;
        }

        // If the slot still holds this very frame, the event repays it.
        int slot = events.Slots[place];
        bool isAll = _signalTopics is null || _signalTopics.Publish(Outbox, _builder, events.Payloads.Words, at, events.Lengths[place]);
        if (_slots.TimesUs[slot] == events.TimesUs[place]
            && (_slots.States[slot] == SlotState.Owed || _slots.States[slot] == SlotState.Sent))
        {
            _slots.States[slot] = isAll ? SlotState.Sent : SlotState.Owed;
            Owes |= !isAll;
        }

        return true;
    }
}
