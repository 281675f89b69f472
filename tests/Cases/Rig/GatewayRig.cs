using System;
using System.Collections;
using DbcGate.Codec;
using DbcGate.Gateway;
using DbcGate.Gateway.Can;
using DbcGate.Gateway.Net;
using DbcGate.Gateway.Update;

namespace DbcGate.Cases;

internal delegate bool SendHandler(int id, byte[] data, int length);

/// <summary>The real gateway between a bus, clock, broker and UDP target that a test controls. It starts at time zero, logged in.</summary>
internal sealed class GatewayRig : IPlatform, ICanBus, IDatagramSocket
{
    public const string UpdateKey = "a key for tests and nothing else";

    public readonly GatewayLoop Gateway;
    public readonly TableStore Store;
    public readonly BrokerModel Mqtt;
    public long NowMs;

    /// <summary>Added to the time that frames carry, as setting the date does.</summary>
    public long DateUs;

    /// <summary>Added to the uptime, as a wrap of its counter does.</summary>
    public long UptimeShiftMs;
    public bool UdpFails;

    /// <summary>How many of the next reads of the bus throw.</summary>
    public int BusFaults;

    /// <summary>How many of the next batches hold a frame that makes the policy throw.</summary>
    public int BatchFaults;

    /// <summary>What each batch says of the time that is left for publishing.</summary>
    public int SpareRecords = int.MaxValue;

    /// <summary>Takes the frames that the gateway sends; without it, sending one is a failure.</summary>
    public SendHandler Transmitter;

    private readonly FrameBatch _heard = new(GatewayLoop.BatchFrames, 64);
    private readonly bool _hasUdp;

    /// <param name="driver">A real driver in place of the rig's own bus.</param>
    /// <param name="files">Where it keeps updates, if it takes any.</param>
    public GatewayRig(byte[] table, BrokerModel broker, bool hasUdp, bool carriesFd = false, ICanBus driver = null, IFiles files = null)
    {
        Mqtt = broker;
        _hasUdp = hasUdp;
        CarriesFd = carriesFd;
        Store = files == null ? null : new TableStore(files, new Stamp(1, 1000, 7));
        Table chosen = Store?.Load() ?? Table.Load(table);
        Updater updater = Store == null ? null : new Updater(Store, new UpdateRule(table), Utf8.ToBytes(UpdateKey), chosen.Settings, this);
        Gateway = new GatewayLoop(chosen, driver ?? this, this, updater);
        for (int i = 0; i < 3; i++)
        {
            Gateway.Service();
        }
    }

    public GatewayRig(byte[] table)
        : this(table, new BrokerModel(), false)
    {
    }

    public Counters Counters => Gateway.Counters;

    public ArrayList Logged { get; } = new();

    public ArrayList Datagrams { get; } = new();

    public long UptimeMs => NowMs + UptimeShiftMs;

    public long StopwatchUs => UptimeMs * 1000;

    public long TimeUs => (1000 * NowMs) + DateUs;

    public long FreeMemory => 12345;

    public string LastRestart { get; set; }

    public string DeviceId => "rig";

    public string MqttUser => null;

    public string MqttPassword => null;

    public ILink Broker => Mqtt;

    public IDatagramSocket Udp => _hasUdp ? this : null;

    /// <summary>If not, the gateway takes payloads as words alone, as on every classic board.</summary>
    public bool CarriesFd { get; }

    public BusHealth Health { get; } = new();

    /// <summary>Puts a frame into the batch of the next step.</summary>
    public void Queue(int id, params byte[] data) => _heard.Add(id, data, 0, data.Length + (data.Length > 8 ? FrameBatch.Fd : 0), TimeUs);

    public int Queued => _heard.Count;

    /// <summary>Lets time pass until <paramref name="atMs"/>, when a frame arrives.</summary>
    public void Hear(long atMs, int id, params byte[] data)
    {
        RunUntil(atMs);
        Queue(id, data);
        Gateway.Step();
    }

    /// <summary>Steps whenever something is due or the network is to be served, up to but not at <paramref name="untilMs"/>.</summary>
    public void RunUntil(long untilMs)
    {
        while (NowMs < untilMs)
        {
            Gateway.Step();
            long nextMs = NowMs + GatewayLoop.ServiceMs;
            nextMs = Gateway.NextDueMs > NowMs && Gateway.NextDueMs < nextMs ? Gateway.NextDueMs : nextMs;
            NowMs = nextMs < untilMs ? nextMs : untilMs;
        }
    }

    /// <summary>The records since the last call, each as its time in ms and its signals: "100 {"A":1}; 250 {"A":2}".</summary>
    public string TakeRecords()
    {
        Gateway.Service();
        string text = "";
        foreach (Publication publication in Mqtt.Publications)
        {
            if (publication.IsRecord)
            {
                string json = publication.Compact();
                int point = Find(json, ".");
                int signals = Find(json, "\"signals\":") + 10;
                int source = Find(json, "\"source\":");
                text += (text == "" ? "" : "; ") + int.Parse(json.Substring(8, point - 8) + json.Substring(point + 1, 3)).ToString() + " "
                    + (source < 0 ? "" : "from " + json.Substring(source + 9, signals - source - 20) + " ")
                    + json.Substring(signals, json.Length - signals - 1);
            }
        }

        Mqtt.Publications.Clear();
        return text;
    }

    /// <summary>The newest publication on a topic, or null.</summary>
    public Publication Last(string topic)
    {
        Gateway.Service();
        Publication last = null;
        foreach (Publication publication in Mqtt.Publications)
        {
            last = publication.Topic == topic ? publication : last;
        }

        return last;
    }

    public void CheckAccounts() => Check.Equal(Counters.Received, Counters.Settled + Gateway.Waiting, "frames accounted for");

    public void Log(string line) => Logged.Add(line);

    public void Receive(FrameBatch batch, long timeUs)
    {
        if (BusFaults > 0)
        {
            BusFaults--;
            throw new InvalidOperationException("a planted fault");
        }

        for (int i = 0; i < _heard.Count; i++)
        {
            Check.True(CarriesFd || _heard.LengthAt(i) <= 8, "only classic frames on a classic bus");
            batch.Add(_heard.IdAt(i), _heard.Data, i * 64, _heard.LengthAt(i), _heard.TimesUs[i]);
        }

        _heard.Count = 0;
        batch.SpareRecords = SpareRecords;
        if (BatchFaults > 0 && batch.Count > 0)
        {
            BatchFaults--;
            batch.Heads[batch.Count / 2] = -1;
        }
    }

    public void Wait(int timeoutMs) => NowMs += timeoutMs;

    public bool Send(int id, byte[] data, int length)
    {
        Check.True(Transmitter != null, "that the gateway transmits nothing");
        return Transmitter(id, data, length);
    }

    public bool Send(byte[] data, int count)
    {
        if (!UdpFails)
        {
            byte[] datagram = new byte[count];
            Array.Copy(data, datagram, count);
            Datagrams.Add(datagram);
        }

        return !UdpFails;
    }

    private static int Find(string text, string part)
    {
#pragma warning disable CA1310 // The device has no overload with a StringComparison.
        return text.IndexOf(part);
#pragma warning restore CA1310
    }
}
