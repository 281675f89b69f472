using DbcGate.Codec;
using DbcGate.Gateway.Basics;
using DbcGate.Gateway.Messages;
using DbcGate.Gateway.Mqtt;
using DbcGate.Gateway.Policy;
using DbcGate.Gateway.Records;

namespace DbcGate.Gateway.Output;

/// <summary>
/// The output stage: hands records to the broker and to UDP, and never waits for either. A record that the broker cannot take is counted
/// as lost, and its slot is owed until the broker has caught up.
/// </summary>
internal sealed class Publisher : IOutput
{
    /// <summary>So many owed records in one go are a shorter pause than a CAN controller's memory lasts.</summary>
    public const int MostRepaidAtOnce = 8;

    /// <summary>Null without event messages, or without a broker.</summary>
    public readonly EventQueue? Events;

    private readonly byte[] _messageFlags;
    private readonly StoredFrames _frames;
    private readonly SignalBits _bits;
    private readonly RecordWriter _writer;
    private readonly MqttOutbox _outbox;
    private readonly UdpOutput? _udp;
    private readonly SignalTopics? _signalTopics;
    private readonly Debts _debts;
    private readonly Counters _counters;

    /// <summary>Whether a record is only ever appended to the outbox, so that a whole round can be written there at once.</summary>
    private readonly bool _isOutboxAll;

    /// <summary>One place as a list, and its packet, for a record that is handled by itself.</summary>
    private readonly ushort[] _one = new ushort[1];
    private readonly ByteWriter _packet;
    private readonly bool _isLimited;

    /// <param name="outbox">Null without a broker.</param>
    public Publisher(Blueprint plan, PublishPolicy policy, MqttOutbox? outbox, UdpOutput? udp, Counters counters)
    {
        Events = outbox is null ? null : EventQueue.Open(plan.Layout, plan.Settings, counters);
        _messageFlags = plan.Layout.MessageFlags;
        _frames = policy.Slots.Frames;
        _bits = plan.Bits!;
        _writer = new RecordWriter(plan.Layout, plan.Records!, _bits);
        _outbox = outbox ?? new MqttOutbox(null, 0);
        _udp = udp;
        _signalTopics = outbox is null ? null : plan.SignalTopics;
        _isLimited = PublishPolicy.RecordsPerSecond(plan.Settings) > 0;
        _debts = new Debts(policy);
        _counters = counters;
        _isOutboxAll = Events is null && udp is null && _signalTopics is null && !_isLimited;
        _packet = new ByteWriter(_isOutboxAll ? 0 : plan.Records!.LargestPacket);
    }

    /// <summary>Whether some slot may be owed.</summary>
    public bool Owes => _debts.Any;

    /// <summary>Whether a record has anywhere to go.</summary>
    public bool HasOutlet => _udp is not null || _outbox.IsOnline;

    /// <summary>Whether an event or a debt may be ready for the broker.</summary>
    public bool IsBehind => _outbox.IsOnline && (_debts.Any || (Events is not null && Events.Next >= 0));

    /// <summary>The most records that the events and debts can come to.</summary>
    public int MostBehind => (Events is null ? 0 : Events.Count) + (_debts.Any ? _frames.TimesUs.Length : 0);

    public void Publish(ushort[] slots, int count, long nowMs)
    {
        if (!_isOutboxAll)
        {
            for (int i = 0; i < count; i++)
            {
                Publish(slots[i]);
            }

            return;
        }

        for (int i = 0; _debts.Any && i < count; i++)
        {
            _debts.Forgive(slots[i]);
        }

        // The records go straight into the outbox, which is sent whenever it is full.
        MqttOutbox outbox = _outbox;
        int sent = 0;
        while (outbox.Limit != 0 && (sent = _writer.Write(_frames, slots, sent, count, outbox, outbox.Limit)) < count
            && outbox.Count != 0 && outbox.Flush())
        {
        }

        _counters.Published += sent;
        for (; sent < count; sent++)
        {
            _debts.Owe(slots[sent]);
            CountMiss();
        }
    }

    /// <summary>Publishes one slot by itself, to every output.</summary>
    public void Publish(int slot)
    {
        _debts.Forgive(slot);
        if (IsQueued(slot))
        {
            // An event that gives way unsent may be its message's last value, which the broker must still get.
            int unsent = Events!.Add(_frames, slot);
            if (unsent >= 0)
            {
                _debts.Owe(unsent);
            }

            if (_udp is not null)
            {
                Write(_frames, slot);
                AddLine(isOnlyOutput: false);
            }

            return;
        }

        bool isSent = Send(_frames, slot, slot, 0);
        if (isSent)
        {
            _counters.Published++;
        }
        else
        {
            _debts.Owe(slot);
        }

        if (_udp is not null)
        {
            AddLine(isOnlyOutput: !isSent);
        }
        else if (!isSent)
        {
            CountMiss();
        }
    }

    /// <summary>The limit is the <c>Limiter</c>'s, which then stands between the policy and this.</summary>
    public bool HasRoom(long nowMs) => true;

    /// <summary>Whether a slot's frames go to the event queue.</summary>
    public bool IsQueued(int slot) => Events is not null && (_messageFlags[_frames.Messages[slot]] & TableFormat.Event) != 0;

    /// <summary>The broker is owed every current value: it has forgotten them, or has a new subscriber.</summary>
    public void OweAll()
    {
        _debts.OweAll();
        _signalTopics?.Forget();
    }

    /// <summary>Sends queued events and owed slots for as long as there is room. Under a limit, they wait to be called.</summary>
    public void CatchUp()
    {
        while (!_isLimited && SendEvent())
        {
        }

        for (int left = _isLimited ? 0 : MostRepaidAtOnce; left > 0 && Repay(); left--)
        {
        }
    }

    /// <summary>Sends one event or owed slot; false if none went.</summary>
    public bool CatchUpOne()
    {
        long before = _counters.Republished;
        return SendEvent() || Repay() || _counters.Republished != before;
    }

    private bool SendEvent()
    {
        int place = Events is null || !_outbox.IsOnline ? -1 : Events.Next;
        if (place < 0)
        {
            return false;
        }

        int slot = Events!.Slots[place];
        if (!Send(Events.Frames, place, slot, Events.NextPacketId))
        {
            return false;
        }

        Events.MarkSent();
        return true;
    }

    private bool Repay()
    {
        // A current value must not overtake the events that led to it.
        int barredFlags = Events is not null && Events.InFlight < Events.Count ? TableFormat.Event : 0;
        int slot = _outbox.IsOnline ? _debts.Next(_messageFlags, barredFlags) : -1;
        if (slot < 0 || !(_isOutboxAll ? Append(slot) || (_outbox.Flush() && Append(slot)) : Send(_frames, slot, slot, 0)))
        {
            return false;
        }

        if (_isOutboxAll)
        {
            _debts.Forgive(slot);
        }

        _counters.Republished++;
        return _debts.MoveOn(slot);
    }

    /// <summary>Writes one record straight into the outbox; false if it does not fit.</summary>
    private bool Append(int slot)
    {
        _one[0] = (ushort)slot;
        return _writer.Write(_frames, _one, 0, 1, _outbox, _outbox.Limit) != 0;
    }

    private void Write(StoredFrames frames, int place)
    {
        _one[0] = (ushort)place;
        _packet.Count = 0;
        _ = _writer.Write(frames, _one, 0, 1, _packet, _packet.Bytes.Length);
    }

    /// <summary>Writes a packet and adds it to the outbox, with its signal topics; false if the broker cannot have it now.</summary>
    private bool Send(StoredFrames frames, int place, int slot, int packetId)
    {
        Write(frames, place);
        if (!_outbox.Add(_packet, packetId))
        {
            return false;
        }

        if (_signalTopics is not null && !_signalTopics.Publish(_outbox, _bits, frames, place))
        {
            _debts.Owe(slot);
        }
        else if (frames.TimesUs[place] == _frames.TimesUs[slot])
        {
            // The slot still holds this very frame.
            _debts.Forgive(slot);
        }

        return true;
    }

    private void AddLine(bool isOnlyOutput)
    {
        int start = MqttPacket.PayloadStart(_packet.Bytes);
        _udp!.AddLine(_packet.Bytes, start, _packet.Count - start, isOnlyOutput);
    }

    private void CountMiss()
    {
        _counters.LostBusy += _outbox.IsOnline ? 1 : 0;
        _counters.LostOffline += _outbox.IsOnline ? 0 : 1;
    }
}
