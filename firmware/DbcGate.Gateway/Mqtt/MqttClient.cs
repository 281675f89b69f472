using DbcGate.Codec;
using DbcGate.Gateway.Basics;
using DbcGate.Gateway.Net;

namespace DbcGate.Gateway.Mqtt;

/// <summary>Keeps a session with the broker: connects, pings, notices silence, and tries again. No call waits for the network.</summary>
internal sealed class MqttClient
{
    public const string RetainAdvice = "if it refuses retained messages, set retain = false under [mqtt]";

    private const string DefaultClientId = "dbcgate-" + Topics.DeviceMark;
    private const string Connected = "MQTT broker: connected.";
    private const int DefaultKeepAliveSeconds = 15;

    /// <summary>However the causes alternate, one outage is not worth more lines than this.</summary>
    private const int MostComplaints = 3;

    /// <summary>A broker that floods the gateway must not keep it from the bus.</summary>
    private const int MostReadsAtOnce = 8;

    /// <summary>Above the ids of events.</summary>
    private const int FirstSubscriptionId = 0x8001;

    /// <summary>MQTT 3.1.1 has no way to refuse a publication but to close, and the first after a login is the retained status.</summary>
    private const int RefusalMs = 2000;

    public readonly MqttOutbox Outbox;

    /// <summary>How many logins the broker has accepted.</summary>
    public long Connects;

    private readonly IPlatform _platform;
    private readonly ILink _link;
    private readonly MqttInbox _inbox;
    private readonly Backoff _backoff;
    private readonly byte[] _connect;
    private readonly byte[] _chunk = new byte[ThreadedLink.ChunkSize];
    private readonly int _keepAliveMs;
    private Phase _phase;
    private long _retryAtMs;
    private long _heardMs;
    private long _pingedMs;
    private long _readMs;
    private long _loginMs;
    private bool _wasCutShort;
    private string? _complaint;
    private int _complaints;
    private int _subscriptions;

    public MqttClient(IPlatform platform, ILink link, Settings settings, Topics topics, int largestOutgoing, int largestIncoming)
    {
        _platform = platform;
        _link = link;
        int keepAliveSeconds = settings.Number(SettingKey.MqttKeepAliveSeconds, DefaultKeepAliveSeconds);
        keepAliveSeconds = keepAliveSeconds < 1 || keepAliveSeconds > 0xFFFF ? DefaultKeepAliveSeconds : keepAliveSeconds;
        _keepAliveMs = 1000 * keepAliveSeconds;
        byte[] clientId = Utf8.ToBytes(Topics.WithDevice(settings.Text(SettingKey.MqttClientId) ?? DefaultClientId, platform.DeviceId));
        byte[]? user = platform.MqttUser is string name ? Utf8.ToBytes(name) : settings.Bytes(SettingKey.MqttUser);
        byte[]? password = platform.MqttPassword is string secret ? Utf8.ToBytes(secret) : null;
        bool retains = settings.Number(SettingKey.MqttRetain, 1) != 0;
        _connect = MqttPacket.ConnectPacket(clientId, keepAliveSeconds, topics.Status, Utf8.ToBytes("offline"), retains, user, password);
        _backoff = new Backoff(Utf8.ToBytes(platform.DeviceId));
        _inbox = new MqttInbox(largestIncoming);
        Outbox = new MqttOutbox(link, largestOutgoing > _connect.Length ? largestOutgoing : _connect.Length) { Retains = retains };
    }

    private enum Phase
    {
        Resting,
        Opening,
        LoggingIn,
        Online,
        Ended,
    }

    /// <summary>Pings without an answer. At zero after <see cref="Ping"/>, the broker has read all that came before it.</summary>
    public int OpenPings { get; private set; }

    /// <summary>All that had reached the socket by this time has been read, so nothing that is read now has waited there longer.</summary>
    public long CaughtUpMs { get; private set; }

    public int KeepAliveMs => _keepAliveMs;

    public bool IsClosed => _link.State == LinkState.Closed;

    /// <summary>Reads what has come, and does what the time calls for.</summary>
    public void Poll(IMqttListener listener, long nowMs)
    {
        LinkState state = _link.State;
        if (_phase == Phase.Resting || _phase == Phase.Ended)
        {
            if (_phase == Phase.Resting && state == LinkState.Closed && nowMs >= _retryAtMs)
            {
                _phase = Phase.Opening;
                _link.Open();
            }

            return;
        }

        if (_phase == Phase.Opening && state == LinkState.Open)
        {
            _phase = Phase.LoggingIn;
            _heardMs = nowMs;
            _inbox.Clear();
            Outbox.Add(_connect);
            Outbox.Flush();
        }

        // Read first: a broker that refuses the login says why, then closes.
        if (_phase != Phase.Opening && !Read(listener, nowMs))
        {
            return;
        }

        if (state == LinkState.Closed)
        {
            _wasCutShort = _phase == Phase.Online && nowMs - _loginMs < RefusalMs;
            Drop(WhyClosed(), nowMs);
        }
        else if (_phase != Phase.Opening && nowMs - _heardMs > _keepAliveMs)
        {
            Drop(
                _phase == Phase.Online
                    ? "it has stopped answering"
                    : "it does not answer the login; check the port, and whether it needs TLS",
                nowMs);
        }
        else if (_phase == Phase.Online && nowMs - _pingedMs >= _keepAliveMs / 3)
        {
            Ping(nowMs);
        }
    }

    /// <summary>Subscribes at QoS 0. Call it right after the login, when the outbox is empty.</summary>
    public void Subscribe(byte[] filter) => MqttPacket.AddSubscribe(Outbox, FirstSubscriptionId + _subscriptions++, filter);

    public bool Ping(long nowMs)
    {
        if (!Outbox.AddBare(MqttPacket.PingRequest))
        {
            return false;
        }

        _pingedMs = nowMs;
        OpenPings++;
        return true;
    }

    /// <summary>Gives the connection up, says why unless that is known, and tries again after a pause.</summary>
    public void Drop(string problem, long nowMs)
    {
        if (problem != _complaint && _complaints++ < MostComplaints)
        {
            _platform.Log("MQTT broker: " + problem + ". Trying again.");
        }

        _complaint = problem;
        Abort(nowMs);
    }

    /// <summary>Gives the connection up without a word, which allocates nothing, and tries again after a pause.</summary>
    public void Abort(long nowMs)
    {
        _retryAtMs = nowMs + _backoff.NextMs(nowMs);
        Close(Phase.Resting);
    }

    /// <summary>Closes for good. Only an orderly end says goodbye, which tells the broker not to publish the will.</summary>
    public void End(bool isOrderly)
    {
        if (isOrderly && Outbox.AddBare(MqttPacket.Disconnect))
        {
            Outbox.Flush();
        }

        Close(Phase.Ended);
    }

    private static string Refusal(int code) => code switch
    {
        1 => "it does not speak MQTT 3.1.1",
        2 => "it refuses the client id",
        3 => "it says that it is unavailable",
        4 => "it refuses the user name or password",
        5 => "it refuses the login as not authorised; check the user name and password",
        _ => "it refuses the connection with code " + code.ToString(),
    };

    private string WhyClosed() =>
        _wasCutShort
            ? "it ended the connection right after the login; check its access rules, and that no other client has this id"
                + (Outbox.Retains ? "; " + RetainAdvice : "")
        : _phase == Phase.LoggingIn && _link.Problem == ThreadedLink.ClosedByPeer
            ? "it ended the connection before the login; check whether it needs TLS" + (Outbox.Retains ? "; " + RetainAdvice : "")
        : _link.Problem;

    private void Close(Phase next)
    {
        _phase = next;
        OpenPings = 0;
        Outbox.GoOffline();
        _link.Close();
    }

    /// <summary>False if what came ended the connection.</summary>
    private bool Read(IMqttListener listener, long nowMs)
    {
        int count = 0;
        for (int reads = 0; reads < MostReadsAtOnce && (count = _link.Receive(_chunk)) > 0; reads++)
        {
            for (int i = 0; i < count; i++)
            {
                int result = _inbox.Take(_chunk[i]);
                string? problem = result == MqttInbox.Incomplete ? null
                    : result == MqttInbox.Complete ? Handle(listener, nowMs)
                    : result == MqttInbox.Oversized ? "it sent a packet that is too large"
                    : "it sent something that is not MQTT 3.1.1; check the port, and whether it needs TLS";
                if (problem is not null)
                {
                    Drop(problem, nowMs);
                    return false;
                }
            }
        }

        CaughtUpMs = count == 0 && _readMs > CaughtUpMs ? _readMs : CaughtUpMs;
        _readMs = nowMs;
        return true;
    }

    /// <summary>Acts on a whole packet, and returns what is wrong with it, if anything.</summary>
    private string? Handle(IMqttListener listener, long nowMs)
    {
        MqttInbox packet = _inbox;
        _heardMs = nowMs;
        if ((packet.First == MqttPacket.ConnAck) != (_phase == Phase.LoggingIn))
        {
            return "it sent a packet out of turn";
        }

        if (packet.First == MqttPacket.ConnAck)
        {
            return packet.Body[1] != 0 ? Refusal(packet.Body[1]) : GoOnline(listener, nowMs);
        }

        if (packet.First == MqttPacket.PingResponse)
        {
            // Only a connection that has lasted earns a quick retry; one that is dropped at once must not be hammered.
            OpenPings -= OpenPings > 0 ? 1 : 0;
            _backoff.Reset();
            if (_wasCutShort)
            {
                _wasCutShort = false;
                _platform.Log(Connected);
            }

            _complaint = null;
            _complaints = 0;
        }
        else if (packet.First == MqttPacket.PubAck)
        {
            listener.OnAcknowledged(packet.LeadingShort);
        }
        else if (packet.IsPublication)
        {
            listener.OnMessage(packet.Body, 2 + packet.LeadingShort, packet.Size, (packet.First & MqttPacket.Retain) != 0);
        }
        else if (packet.Body[2] >= 0x80)
        {
            _platform.Log("MQTT broker: it refuses a subscription, so commands will not arrive. Check its access rules.");
        }

        return null;
    }

    private string? GoOnline(IMqttListener listener, long nowMs)
    {
        // After a connection that was cut short, a login proves nothing.
        if (_complaint is not null && _complaints <= MostComplaints && !_wasCutShort)
        {
            _platform.Log(Connected);
        }

        _phase = Phase.Online;
        CaughtUpMs = _loginMs = _pingedMs = nowMs;
        _subscriptions = 0;
        Connects++;
        Outbox.GoOnline();
        listener.OnConnected();
        return null;
    }
}
