using DbcGate.Codec;
using DbcGate.Gateway.Mqtt;
using DbcGate.Gateway.Output;

namespace DbcGate.Gateway.Session;

/// <summary>What the broker is told besides fresh records, and in which order: status, the features' say, counters and debts.</summary>
internal sealed class BrokerSession(Blueprint plan, MqttClient client, Publisher? publisher, StatsReport stats, Feature[] features)
    : IMqttListener
{
    private const int DefaultStatsSeconds = 10;

    /// <summary>The first report comes early, for whoever has just switched the gateway on.</summary>
    private const int FirstStatsMs = 2000;

    /// <summary>
    /// A broker publishes the will of an earlier connection when it gives that up, which can be one and a half keep-alives after this one
    /// has logged in. So "online" is said again, three times a keep-alive, for two of them.
    /// </summary>
    private const int StatusRepeats = 6;

    public readonly MqttClient Client = client;

    private readonly byte[] _statusTopic = plan.Topics.Status;
    private readonly int _statsMs = 1000 * plan.Settings.Number(SettingKey.StatsSeconds, DefaultStatsSeconds);
    private long _nowMs;
    private long _statsAtMs;
    private long _statusAtMs;
    private int _statusRepeats;
    private long _departedEvents;
    private long _eventsMovedMs;

    /// <summary>How far the orderly end has come on this connection.</summary>
    private int _farewell;

    /// <summary>Whether it is logged in, owes nothing, and expects nothing from the broker but answers to its pings.</summary>
    public bool IsCalm
    {
        get
        {
            foreach (Feature feature in features)
            {
                if (feature.IsAlert)
                {
                    return false;
                }
            }

            return Client.Outbox.IsOnline && (publisher is null || (publisher.Events is null && !publisher.Owes));
        }
    }

    public void OnConnected()
    {
        // Subscriptions go first, so that a command which follows "online" is heard.
        foreach (Feature feature in features)
        {
            feature.OnConnected(Client, _nowMs);
        }

        _statusRepeats = StatusRepeats + 1;
        _statusAtMs = _nowMs;
        publisher?.OweAll();
        publisher?.Events?.SendAgain();
        _statsAtMs = _nowMs + (_statsMs < FirstStatsMs ? _statsMs : FirstStatsMs);
        _eventsMovedMs = _nowMs;
        _farewell = 0;
    }

    public void OnAcknowledged(int packetId) => publisher?.Events?.Confirm(packetId);

    public void OnMessage(byte[] body, int payloadStart, int end, bool isRetained)
    {
        // Once the last report is out, the gateway is leaving and could neither count nor answer.
        for (int i = 0; _farewell == 0 && i < features.Length; i++)
        {
            features[i].OnMessage(Client, body, payloadStart, end, isRetained, _nowMs);
        }
    }

    public void Service(long nowMs, long busMs)
    {
        _nowMs = nowMs;
        Client.Poll(this, nowMs);
        if (Client.Outbox.IsOnline && _farewell == 0)
        {
            // Debts go last: under overload they would always take the room of the others.
            if (_statusRepeats != 0 && nowMs >= _statusAtMs)
            {
                SayOnline(nowMs);
            }

            foreach (Feature feature in features)
            {
                feature.Service(Client, nowMs);
                if (feature.WantsValues(nowMs))
                {
                    publisher?.OweAll();
                }

                _statsAtMs = feature.WantsStats ? nowMs : _statsAtMs;
                feature.WantsStats = false;
            }

            if (_statsMs > 0 && nowMs >= _statsAtMs && stats.Publish(Client, nowMs, busMs))
            {
                _statsAtMs = nowMs + _statsMs;
            }

            if (publisher is not null && (publisher.Owes || publisher.Events is not null))
            {
                publisher.CatchUp();
                WatchEvents(nowMs);
            }
        }

        Client.Outbox.Flush();
    }

    /// <summary>Takes the orderly end one step further; true once the broker has confirmed that it has read everything.</summary>
    public bool TakeLeave(string status, long nowMs, long busMs)
    {
        bool isBusy = publisher is not null && (publisher.Owes || (publisher.Events is not null && publisher.Events.Count != 0));
        foreach (Feature feature in features)
        {
            isBusy |= feature.IsBusy;
        }

        if (!Client.Outbox.IsOnline || (isBusy && _farewell == 0))
        {
            return false;
        }

        _farewell += _farewell == 0 && (_statsMs <= 0 || stats.Publish(Client, nowMs, busMs)) ? 1 : 0;
        _farewell += _farewell == 1 && PublishStatus(status) ? 1 : 0;
        _farewell += _farewell == 2 && Client.Ping(nowMs) ? 1 : 0;
        return Client.Outbox.Flush() && _farewell == 3 && Client.OpenPings == 0;
    }

    private void SayOnline(long nowMs)
    {
        if (PublishStatus("online"))
        {
            // Without the retain flag, only a repetition tells a later subscriber.
            _statusRepeats -= Client.Outbox.Retains ? 1 : 0;
            _statusAtMs = nowMs + (Client.KeepAliveMs / 3);
        }
    }

    private bool PublishStatus(string status) => Client.Outbox.Publish(_statusTopic, Utf8.ToBytes(status), 0, status.Length, true);

    /// <summary>MQTT 3.1.1 repeats an unconfirmed publication only on a new connection.</summary>
    private void WatchEvents(long nowMs)
    {
        if (publisher?.Events is not EventQueue events)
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
