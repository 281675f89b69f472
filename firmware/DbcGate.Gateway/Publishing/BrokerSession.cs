using DbcGate.Codec;
using DbcGate.Gateway.Mqtt;
using DbcGate.Gateway.Net;
using DbcGate.Gateway.Records;

namespace DbcGate.Gateway.Publishing;

/// <summary>What the gateway says to the broker besides fresh records: its status, its counters, and what it owes.</summary>
internal sealed class BrokerSession : IMqttListener
{
    private const int DefaultStatsSeconds = 10;

    /// <summary>One TCP segment on Ethernet.</summary>
    private const int SmallestOutbox = 1460;

    /// <summary>Without subscriptions, no packet from the broker has a longer body.</summary>
    private const int SmallestInbox = 4;

    /// <summary>The first report comes early, for whoever has just switched the gateway on.</summary>
    private const int FirstStatsMs = 2000;

    public readonly MqttClient Client;
    public readonly StatsReport Stats;

    private readonly IFrameSink _sink;
    private readonly Publisher? _publisher;
    private readonly byte[] _statusTopic;
    private readonly int _statsMs;
    private long _nowMs;
    private long _statsAtMs;
    private long _departedEvents;
    private long _eventsMovedMs;

    /// <summary>How far the orderly end has come on this connection.</summary>
    private int _farewell;

    public BrokerSession(Settings settings, Topics topics, IPlatform platform, ILink link, IFrameSink sink, Publisher? publisher, StatsReport stats)
    {
        _sink = sink;
        _publisher = publisher;
        Stats = stats;
        _statusTopic = topics.Status;
        _statsMs = 1000 * settings.Number(SettingKey.StatsSeconds, DefaultStatsSeconds);
        int largest = stats.LargestPacket > SmallestOutbox ? stats.LargestPacket : SmallestOutbox;
        largest = publisher is not null && publisher.LargestPacket > largest ? publisher.LargestPacket : largest;
        Client = new MqttClient(platform, link, settings, topics, largest, SmallestInbox);
    }

    public void OnConnected()
    {
        PublishStatus("online");
        _publisher?.OweAll();
        _statsAtMs = _nowMs + (_statsMs < FirstStatsMs ? _statsMs : FirstStatsMs);
        _eventsMovedMs = _nowMs;
        _farewell = 0;
    }

    public void OnAcknowledged(int packetId) => _publisher?.Events?.Confirm(packetId);

    public void OnMessage(byte[] body, int payloadStart, int end, bool isRetained)
    {
    }

    public void Service(long nowMs, long busMs)
    {
        _nowMs = nowMs;
        Client.Poll(this, nowMs);
        if (Client.Outbox.IsOnline)
        {
            // The report goes first: under overload, what is owed would always take its room.
            if (_statsMs > 0 && nowMs >= _statsAtMs && Stats.Publish(Client, _sink.Waiting, nowMs, busMs))
            {
                _statsAtMs = nowMs + _statsMs;
            }

            _publisher?.CatchUp();
            WatchEvents(nowMs);
        }

        Client.Outbox.Flush();
    }

    /// <summary>Takes the orderly end one step further; true once the broker has confirmed that it has read everything.</summary>
    public bool TakeLeave(long nowMs, long busMs)
    {
        if (!Client.Outbox.IsOnline || (_publisher is not null && (_publisher.Owes || _publisher.Waiting > 0)))
        {
            return false;
        }

        _farewell += _farewell == 0 && (_statsMs <= 0 || Stats.Publish(Client, _sink.Waiting, nowMs, busMs)) ? 1 : 0;
        _farewell += _farewell == 1 && PublishStatus("offline") ? 1 : 0;
        _farewell += _farewell == 2 && Client.Ping(nowMs) ? 1 : 0;
        return Client.Outbox.Flush() && _farewell == 3 && Client.OpenPings == 0;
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
