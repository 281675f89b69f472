using System;
using DbcGate.Codec;
using DbcGate.Gateway.Can;
using DbcGate.Gateway.Mqtt;
using DbcGate.Gateway.Net;
using DbcGate.Gateway.Policy;
using DbcGate.Gateway.Publishing;
using DbcGate.Gateway.Records;
using DbcGate.Gateway.Transmit;

namespace DbcGate.Gateway;

/// <summary>
/// The gateway. Each step takes a bounded batch of frames, so however busy the bus is, the network gets its turn.
/// All memory but the outbox is taken here, and none of it holds on to the table's bytes.
/// </summary>
internal sealed class GatewayLoop
{
    public const int BatchFrames = 32;

    /// <summary>How often the network is served, and so the longest that a record waits for others to share its send.</summary>
    public const int ServiceMs = 20;

    /// <summary>While the session has nothing to wait for, most turns only send: a whole one costs as much as four frames.</summary>
    private const int CalmServiceMs = 100;

    private const int DefaultSenders = 4;
    private const int FinishPollMs = 2;

    public readonly Counters Counters = new();

    private readonly ICanBus _bus;
    private readonly IPlatform _platform;
    private readonly FrameBatch _batch;
    private readonly IFrameSink _sink;
    private readonly EventQueue? _events;
    private readonly BrokerSession? _session;
    private readonly Poller? _poller;
    private readonly SteadyClock _clock = new();
    private long _nowMs;
    private long _busMs;
    private long _serviceAtMs;
    private long _calmUntilMs;
    private string? _busProblem;
    private string? _fault;

    public GatewayLoop(Table table, ICanBus bus, IPlatform platform)
    {
        _bus = bus;
        _platform = platform;
        Settings settings = table.Settings;
        var topics = new Topics(settings, platform.DeviceId);
        ILink? link = platform.Broker;
        Slots? slots = null;
        Publisher? publisher = null;
        if (settings.Number(SettingKey.UdpRaw, 0) != 0 && platform.Udp is IDatagramSocket udp)
        {
            _sink = new RawForwarder(udp, Counters);
        }
        else
        {
            int senders = settings.Number(SettingKey.J1939Senders, DefaultSenders);
            var selector = new PageSelector(table.Layout);
            var changes = new Changes(table.Layout);
            slots = new Slots(table.Layout, senders < 1 || senders > 256 ? DefaultSenders : senders);
            publisher = new Publisher(table, topics, slots, selector, changes, Counters, link is not null, platform.Udp);
            bool everyFrame = settings.Number(SettingKey.EveryFrame, 0) != 0;
            _sink = new PublishPolicy(table.Layout, slots, selector, changes, publisher, Counters, everyFrame);
            _events = publisher.Events;
        }

        _batch = new FrameBatch(BatchFrames, bus.CarriesFd ? TableFormat.MaxPayloadBytes : publisher is null ? 8 : 0);
        _poller = Poller.Open(settings, bus);
        if (link is not null)
        {
            var stats = new StatsReport(table, topics, platform, bus, Counters, slots, publisher?.Records) { Poller = _poller };
            _session = new BrokerSession(settings, topics, platform, link, bus, _sink, publisher, stats);
        }

        publisher?.Outbox = _session?.Client.Outbox ?? new MqttOutbox(null, 0);
    }

    /// <summary>How many received frames are not yet in any counter.</summary>
    public int Waiting => _sink.Waiting;

    /// <summary>When, on the bus's clock, a step will publish even without a frame; <see cref="long.MaxValue"/> for never.</summary>
    public long NextDueMs => _sink.NextDueMs;

    /// <summary>Whether the broker, if there is one, is connected and the event queue has room.</summary>
    public bool IsReady => _session is null || (_session.Client.Outbox.IsOnline && (_events is null || !_events.IsFull));

    /// <summary>Runs for ever.</summary>
    public void Run()
    {
        while (true)
        {
            if (!Step())
            {
                Rest();
            }
        }
    }

    /// <summary>Takes one batch of frames, and serves the network if it is time; false if no frame came.</summary>
    /// <param name="busMs">
    /// For a replay, whose policy runs on the recording's clock while the network keeps the real one. It starts at 0 or more, and never
    /// goes back.
    /// </param>
    public bool Step(long busMs = -1)
    {
        long nowMs = _nowMs = _clock.Read(_platform.UptimeMs);
        _busMs = busMs = busMs < 0 ? nowMs : busMs;
        FrameBatch batch = _batch;
        batch.Count = 0;
        bool isTaking = false;
        try
        {
            _bus.Receive(batch, _platform.TimeUs);
            Counters.Received += batch.Count;
            isTaking = true;
            _sink.Take(batch, busMs);
        }
        catch (Exception failure)
        {
            Counters.Received += isTaking ? 0 : batch.Count;
            batch.Count = 0;
            Restart(failure, isTaking);
        }

        if (_poller is not null)
        {
            Poll(_poller);
        }

        if (nowMs >= _serviceAtMs)
        {
            Serve();
        }

        return batch.Count != 0;
    }

    /// <summary>Sleeps until a frame may have come or something is due.</summary>
    public void Rest()
    {
        long dueInMs = _sink.NextDueMs - _busMs;
        long serviceInMs = _serviceAtMs - _nowMs;
        long restMs = dueInMs < serviceInMs ? dueInMs : serviceInMs;
        try
        {
            _bus.Wait(restMs < 1 ? 1 : (int)restMs);
        }
        catch (Exception failure)
        {
            Restart(failure, false);
            System.Threading.Thread.Sleep(ServiceMs);
        }
    }

    /// <summary>Serves the network now, without reading the bus.</summary>
    public void Service()
    {
        _nowMs = _clock.Read(_platform.UptimeMs);
        _calmUntilMs = 0;
        Serve();
    }

    /// <summary>Publishes all that waits, and takes leave of the broker. False if that did not confirm having everything in time.</summary>
    public bool Finish(int timeoutMs = 10_000)
    {
        _sink.Flush(_busMs);
        Service();
        if (_session is null)
        {
            return true;
        }

        long deadlineMs = _nowMs + timeoutMs;
        bool isDone;
        for (int polls = timeoutMs / FinishPollMs;
            !(isDone = _session.TakeLeave(_nowMs, _busMs)) && polls > 0 && _nowMs < deadlineMs;
            polls--)
        {
            _bus.Wait(FinishPollMs);
            Service();
        }

        _session.Client.End(isDone);
        for (int polls = 500; isDone && !_session.Client.IsClosed && polls > 0; polls--)
        {
            _bus.Wait(FinishPollMs);
        }

        return isDone;
    }

    /// <summary>A controller that throws on a request is no reason to forget what it has received.</summary>
    private void Poll(Poller poller)
    {
        try
        {
            poller.Step(_batch, _busMs);
        }
        catch (Exception failure)
        {
            Restart(failure, false);
        }
    }

    private void Serve()
    {
        _serviceAtMs = _nowMs + ServiceMs;
        try
        {
            _sink.Send();
            if (_nowMs < _calmUntilMs)
            {
                _session!.Client.Outbox.Flush();
                return;
            }

            _session?.Service(_nowMs, _busMs);
            _calmUntilMs = _session is not null && _session.IsCalm ? _nowMs + CalmServiceMs : 0;
            string? problem = _bus.Health.Problem;
            if ((object?)problem != _busProblem)
            {
                _busProblem = problem;
                _platform.Log("CAN controller: " + (problem ?? "working again."));
            }
        }
        catch (Exception failure)
        {
            _calmUntilMs = 0;
            Restart(failure, false);
            _session?.Client.Drop("the gateway restarted the connection after a fault", _nowMs);
        }
    }

    /// <summary>Counts an exception and the frames that it cost. The same one is logged only once.</summary>
    private void Restart(Exception failure, bool forgetFrames)
    {
        if (forgetFrames)
        {
            _sink.Clear();
        }

        Counters.Restarts++;
        Counters.LostFault += Counters.Received - Counters.Settled - _sink.Waiting;
        string fault = "The loop restarted after " + failure.GetType().Name + ": " + failure.Message;
        _session?.Stats.Fault = fault;
        if (fault != _fault)
        {
            _fault = fault;
            _platform.Log(fault);
        }
    }
}
