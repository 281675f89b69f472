using System;
using DbcGate.Codec;
using DbcGate.Gateway.Basics;
using DbcGate.Gateway.Can;
using DbcGate.Gateway.Messages;
using DbcGate.Gateway.Output;
using DbcGate.Gateway.Session;

namespace DbcGate.Gateway;

/// <summary>
/// The gateway. Each step takes a bounded batch of frames, so however busy the bus is, the network gets its turn.
/// All memory but the outbox is taken when it is made, and none of it holds on to the table's bytes.
/// </summary>
internal sealed partial class GatewayLoop
{
    public const int BatchFrames = 32;

    /// <summary>How often the network is served, and so the longest that a record waits for others to share its send.</summary>
    public const int ServiceMs = 20;

    /// <summary>While the session has nothing to wait for, most turns only send: a whole one costs as much as four frames.</summary>
    private const int CalmServiceMs = 100;

    private const int FinishPollMs = 2;
    private const int UnhurriedMs = 10_000;

    public readonly Counters Counters = new();

    /// <summary>Changes whenever the network has had its turn, which tells a watchdog that the loop is alive.</summary>
    public int Turns;

    /// <summary>The strongest of the features' wishes. Whoever runs the loop grants it.</summary>
    public Wish Wish;

    private readonly ICanBus _bus;
    private readonly IPlatform _platform;
    private readonly FrameBatch _batch;
    private readonly Pipeline _stages;
    private readonly IFrameSink _sink;
    private readonly Feature[] _features;
    private readonly BrokerSession? _session;
    private readonly Vitals _vitals = new();
    private readonly SteadyClock _clock = new();
    private long _nowMs;
    private long _readMs;
    private long _busMs;
    private long _serviceAtMs;
    private long _calmUntilMs;
    private string? _busProblem;
    private bool _isWorking;

    public GatewayLoop(Table table, ICanBus bus, IPlatform platform, Feature? updater = null)
        : this(new Blueprint(table, platform), bus, platform, updater)
    {
    }

    public GatewayLoop(Blueprint plan, ICanBus bus, IPlatform platform, Feature? updater = null)
    {
        _bus = bus;
        _platform = platform;
        var parts = new Parts(plan, bus, platform, Counters, _vitals, updater);
        _stages = parts.Stages;
        _sink = _stages.Sink;
        _features = parts.Features;
        _session = parts.Session;
#if !NO_SLEEP
        Sleeper = parts.Sleeper;
#endif
        _batch = new FrameBatch(BatchFrames, bus.CarriesFd ? TableFormat.MaxPayloadBytes : plan.Records is null ? 8 : 0);
    }

    /// <summary>How many received frames are not yet in any counter.</summary>
    public int Waiting => _stages.Waiting;

    /// <summary>When, on the bus's clock, a step will publish even without a frame; <see cref="long.MaxValue"/> for never.</summary>
    public long NextDueMs => _sink.NextDueMs;

    /// <summary>Whether the broker, if there is one, is connected, and no full event queue waits for it to confirm.</summary>
    /// <remarks>A queue that is full with nothing in flight under a limit waits for the bus's clock instead.</remarks>
    public bool IsReady =>
        _session is null || (_session.Client.Outbox.IsOnline
            && !(_stages.Publisher?.Events is EventQueue events && events.IsFull && (events.InFlight != 0 || _sink == _stages.Policy)));

    /// <summary>
    /// Returns when a feature wishes for a restart or for sleep. Once the heap is exhausted or exceptions have come for ten seconds on
    /// end, it throws the last.
    /// </summary>
    public void Run()
    {
        while (_vitals.Fatal is null)
        {
            // Frames that are taken together cost less, so the loop goes on at once only if work is left.
            _ = Step();
            if (_batch.Count != BatchFrames && _sink.NextDueMs > _busMs)
            {
                Rest();
            }

            if (Wish is Wish.Restart or Wish.Sleep)
            {
                return;
            }
        }

        throw _vitals.Fatal;
    }

    /// <summary>Takes one batch of frames, and serves the network if it is time; false if no frame came.</summary>
    /// <param name="busMs">
    /// For a replay, whose policy runs on the recording's clock while the network keeps the real one. It starts at 0 or more, and never
    /// goes back.
    /// </param>
    public bool Step(long busMs = -1)
    {
        long startUs = _platform.StopwatchUs;
        long nowMs = _nowMs = _clock.Read(_platform.UptimeMs);
        if (nowMs - _readMs > _vitals.LongestPauseMs)
        {
            _vitals.LongestPauseMs = nowMs - _readMs;
        }

        _readMs = nowMs;
        _busMs = busMs = busMs < 0 ? nowMs : busMs;
        FrameBatch batch = _batch;
        batch.Count = 0;
        batch.SpareRecords = int.MaxValue;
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
            Recover(failure, isTaking);
        }

        if (_features.Length != 0)
        {
            ShowFrames();
        }

        if (nowMs >= _serviceAtMs)
        {
            Serve();
        }

        _vitals.WorkUs += _platform.StopwatchUs - startUs;
        return batch.Count != 0;
    }

    /// <summary>Sleeps until a frame may have come or something is due.</summary>
    public void Rest()
    {
        if (_isWorking)
        {
            return;
        }

        long dueInMs = _sink.NextDueMs - _busMs;
        long serviceInMs = _serviceAtMs - _nowMs;
        long restMs = dueInMs < serviceInMs ? dueInMs : serviceInMs;
        try
        {
            _bus.Wait(restMs < 1 ? 1 : (int)restMs);
        }
        catch (Exception failure)
        {
            Recover(failure, false);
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
    /// <param name="timeoutMs">With the default or more it is in no hurry, and adds the time that a limit on records needs.</param>
    public bool Finish(int timeoutMs = UnhurriedMs, string status = "offline")
    {
        _sink.Flush(_busMs);
        Service();
        long startMs = _nowMs;
        int delayMs = 0;
        bool isDone;
        for (int waitedMs = 0;
            !(isDone = _stages.Drain(_busMs) && (_session is null || _session.TakeLeave(status, _nowMs, _busMs)))
                && waitedMs < timeoutMs + delayMs && _nowMs < startMs + timeoutMs + delayMs;
            waitedMs += FinishPollMs)
        {
            delayMs = delayMs == 0 && timeoutMs >= UnhurriedMs ? _stages.LimitDelayMs : delayMs;

            // The limit on records runs on the bus's clock, which must go on until the last has found room.
            long beforeMs = _nowMs;
            _bus.Wait(FinishPollMs);
            Service();
            _busMs += _nowMs - beforeMs;
        }

        if (_session is null)
        {
            _stages.Udp?.Flush();
            return isDone;
        }

        _session.Client.End(isDone);
        for (int polls = 500; isDone && !_session.Client.IsClosed && polls > 0; polls--)
        {
            _bus.Wait(FinishPollMs);
        }

        return isDone;
    }

    /// <summary>A controller that throws on a request is no reason to forget what it has received.</summary>
    private void ShowFrames()
    {
        try
        {
            Wish = Wish.None;
            _isWorking = false;
            foreach (Feature feature in _features)
            {
                feature.OnFrames(_batch, _busMs);
                Wish = feature.Wish > Wish ? feature.Wish : Wish;
                _isWorking |= feature.IsWorking;
            }

#if !NO_SLEEP
            if (IsAsleep && Wish != Wish.Sleep)
            {
                Return();
            }
#endif
        }
        catch (Exception failure)
        {
            Recover(failure, false);
        }
    }

    private void Serve()
    {
        Turns++;
        _serviceAtMs = _nowMs + ServiceMs;
        try
        {
            _stages.Udp?.Flush();
            if (_nowMs < _calmUntilMs)
            {
                _session!.Client.Outbox.Flush();
                return;
            }

            _session?.Service(_nowMs, _busMs);
            _calmUntilMs = _session is not null && _session.IsCalm ? _nowMs + CalmServiceMs : 0;
            LogTrouble();
        }
        catch (Exception failure)
        {
            Recover(failure, false);
            _session?.Client.Abort(_nowMs);
        }
    }

    private void LogTrouble()
    {
        if (_vitals.Unlogged is not null)
        {
            _vitals.LogFault(_platform);
        }

        string? problem = _bus.Health.Problem;
        if ((object?)problem != _busProblem)
        {
            _busProblem = problem;
            _platform.Log("CAN controller: " + (problem ?? "working again."));
        }
    }

    /// <summary>Counts an exception and the frames that it cost. It allocates nothing, since the heap may be the cause.</summary>
    private void Recover(Exception failure, bool forgetFrames)
    {
        if (forgetFrames)
        {
            _sink.Clear();
        }

        Counters.Restarts++;
        Counters.LostFault += Counters.Received - Counters.Settled - _stages.Waiting;
        _vitals.NoteFault(failure, _nowMs);
        _calmUntilMs = 0;
    }
}
