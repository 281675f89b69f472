using DbcGate.Codec;
using DbcGate.Gateway.Can;
using DbcGate.Gateway.Discovery;
using DbcGate.Gateway.Mqtt;
using DbcGate.Gateway.Net;
using DbcGate.Gateway.Records;
using DbcGate.Gateway.Transmit;

namespace DbcGate.Gateway.Publishing;

/// <summary>What the broker is told besides fresh records: status, counters, what is owed, answers and discovery.</summary>
internal sealed class BrokerSession : IMqttListener
{
    private const int DefaultStatsSeconds = 10;

    /// <summary>One TCP segment on Ethernet.</summary>
    private const int SmallestOutbox = 1460;

    /// <summary>Without subscriptions, no packet from the broker has a longer body.</summary>
    private const int SmallestInbox = 4;

    /// <summary>Room for whatever word Home Assistant is set up to say when it starts or stops.</summary>
    private const int LargestBirth = 128;

    /// <summary>Above the ids of events.</summary>
    private const int FirstSubscriptionId = 0x8001;

    /// <summary>The first report comes early, for whoever has just switched the gateway on.</summary>
    private const int FirstStatsMs = 2000;

    public readonly MqttClient Client;
    public readonly StatsReport Stats;

    private readonly IFrameSink _sink;
    private readonly Publisher? _publisher;
    private readonly CommandGate? _commands;
    private readonly Announcer? _announcer;
    private readonly byte[] _statusTopic;
    private readonly int _statsMs;
    private long _nowMs;
    private long _statsAtMs;
    private long _departedEvents;
    private long _eventsMovedMs;

    /// <summary>How far the orderly end has come on this connection.</summary>
    private int _farewell;

    public BrokerSession(
        Settings settings, Topics topics, IPlatform platform, ILink link, ICanBus bus, IFrameSink sink,
        Publisher? publisher, StatsReport stats)
    {
        _sink = sink;
        _publisher = publisher;
        Stats = stats;
        _statusTopic = topics.Status;
        _statsMs = 1000 * settings.Number(SettingKey.StatsSeconds, DefaultStatsSeconds);
        stats.Commands = _commands = CommandGate.Open(settings, topics, bus);
        _announcer = Announcer.Open(settings, topics, platform.DeviceId);
        int outgoing = Greater(Greater(SmallestOutbox, stats.LargestPacket), publisher is null ? 0 : publisher.LargestPacket);
        int incoming = _commands is null ? SmallestInbox : _commands.LargestIncoming;
        if (_announcer is not null)
        {
            outgoing = Greater(outgoing, _announcer.LargestPacket);
            incoming = Greater(incoming, 2 + _announcer.BirthTopic.Length + LargestBirth);
        }

        Client = new MqttClient(platform, link, settings, topics, outgoing, incoming);
    }

    /// <summary>Whether it is logged in, owes nothing, and expects nothing from the broker but answers to its pings.</summary>
    public bool IsCalm => Client.Outbox.IsOnline && _commands is null && (_announcer is null || !_announcer.IsAnnouncing)
        && (_publisher is null || (_publisher.Events is null && !_publisher.Owes));

    public void OnConnected()
    {
        // Subscriptions go first, so that a command which follows "online" is heard.
        if (_commands is not null)
        {
            MqttPacket.AddSubscribe(Client.Outbox, FirstSubscriptionId, _commands.Filter);
            _commands.OnConnected(_nowMs);
        }

        if (_announcer is not null)
        {
            MqttPacket.AddSubscribe(Client.Outbox, FirstSubscriptionId + 1, _announcer.BirthTopic);
            _announcer.Start();
        }

        PublishStatus("online");
        _publisher?.OweAll();
        _statsAtMs = _nowMs + (_statsMs < FirstStatsMs ? _statsMs : FirstStatsMs);
        _eventsMovedMs = _nowMs;
        _farewell = 0;
    }

    public void OnAcknowledged(int packetId) => _publisher?.Events?.Confirm(packetId);

    public void OnMessage(byte[] body, int payloadStart, int end, bool isRetained)
    {
        // Once the last report is out, the gateway is leaving and could neither count nor answer.
        if (_farewell == 0)
        {
            _commands?.Take(Client, body, payloadStart, end, isRetained, _nowMs);
            _announcer?.Take(body, payloadStart, end, isRetained);
        }
    }

    public void Service(long nowMs, long busMs)
    {
        _nowMs = nowMs;
        Client.Poll(this, nowMs);
        if (Client.Outbox.IsOnline)
        {
            // Answers and the report go first: under overload, what is owed would always take their room.
            if (_farewell == 0)
            {
                _commands?.Service(Client, nowMs);
            }

            if (_statsMs > 0 && nowMs >= _statsAtMs && Stats.Publish(Client, _sink.Waiting, nowMs, busMs))
            {
                _statsAtMs = nowMs + _statsMs;
            }

            if (_announcer is not null)
            {
                Announce(_announcer, nowMs);
            }

            _publisher?.CatchUp();
            WatchEvents(nowMs);
        }

        Client.Outbox.Flush();
    }

    /// <summary>Takes the orderly end one step further; true once the broker has confirmed that it has read everything.</summary>
    public bool TakeLeave(long nowMs, long busMs)
    {
        if (!Client.Outbox.IsOnline || (_publisher is not null && (_publisher.Owes || _publisher.Waiting > 0))
            || (_commands is not null && _commands.OwesAnswers) || (_announcer is not null && _announcer.IsAnnouncing))
        {
            return false;
        }

        _farewell += _farewell == 0 && (_statsMs <= 0 || Stats.Publish(Client, _sink.Waiting, nowMs, busMs)) ? 1 : 0;
        _farewell += _farewell == 1 && PublishStatus("offline") ? 1 : 0;
        _farewell += _farewell == 2 && Client.Ping(nowMs) ? 1 : 0;
        return Client.Outbox.Flush() && _farewell == 3 && Client.OpenPings == 0;
    }

    private static int Greater(int a, int b) => a > b ? a : b;

    private void Announce(Announcer announcer, long nowMs)
    {
        announcer.Service(Client.Outbox, nowMs);

        // With events in flight, owing everything would send them twice.
        bool hasEventsInFlight = _publisher?.Events is EventQueue events && events.InFlight > 0;
        if (_farewell == 0 && !hasEventsInFlight && announcer.WantsValues(nowMs))
        {
            _publisher?.OweAll();
        }
    }

    private bool PublishStatus(string status) => Client.Outbox.Publish(_statusTopic, Utf8.ToBytes(status), 0, status.Length, true);

    /// <summary>MQTT 3.1.1 repeats an unconfirmed publication only on a new connection.</summary>
    private void WatchEvents(long nowMs)
    {
        if (_publisher?.Events is not EventQueue events)
        {
            return;
        }

        if (events.InFlight == 0 || events.Departed != _departedEvents)
        {
            _departedEvents = events.Departed;
            _eventsMovedMs = nowMs;
        }
        else if (nowMs - _eventsMovedMs > Client.KeepAliveMs)
        {
            Client.Drop("it does not confirm events", nowMs);
        }
    }
}
