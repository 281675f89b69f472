using System;
using DbcGate.Codec;
using DbcGate.Gateway.Basics;
using DbcGate.Gateway.Can;
using DbcGate.Gateway.Session;

namespace DbcGate.Gateway.Sleep;

/// <summary>Wishes for sleep while the bus is silent, and puts the controller to sleep. docs/in-service.md has the rules.</summary>
internal sealed class Sleeper : Feature
{
    /// <summary>A bus without a frame of its own for this long gets no more requests.</summary>
    private const int SilentMs = 1000;

    /// <summary>Telling traffic from answers costs about as much as a frame, so it is not done for each batch of a busy bus.</summary>
    private const int LookMs = 50;

    /// <summary>The controller sleeps this long before the gateway does. Traffic that its filters hid wakes it in that time.</summary>
    private const int ListenMs = 1000;

    /// <summary>After the timer: long enough to join the network, report, and hear of an update.</summary>
    private const int VisitMs = 30_000;

    /// <summary>A controller with a problem may never wake the board.</summary>
    private const int FaultyWakeSeconds = 3600;
    private const long Unset = -1;

    public readonly HushedBus Polls;

    private readonly ISleepingBus? _controller;
    private readonly int _afterMs;
    private readonly int _wakeSeconds;

    /// <summary>Pairs of an identifier and a mask.</summary>
    private readonly int[] _ignored;
    private bool _hasStarted;
    private bool _isResting;
    private int _stayMs;
    private long _dueMs = Unset;
    private long _restedMs;
    private long _silentAtMs;
    private long _lookAtMs;
    private string? _wokenBy;

    private Sleeper(Settings settings, int afterSeconds, ICanBus bus)
    {
        Polls = new HushedBus(bus);
        _controller = bus as ISleepingBus;
        _stayMs = _afterMs = 1000 * afterSeconds;
        _wakeSeconds = settings.Number(SettingKey.SleepWakeSeconds, 0);
        byte[] ignored = settings.Bytes(SettingKey.SleepIgnores) ?? new byte[0];
        _ignored = new int[ignored.Length / 8 * 2];
        for (int i = 0; i < _ignored.Length; i++)
        {
            _ignored[i] = BitConverter.ToInt32(ignored, 4 * i);
        }
    }

    /// <summary>How long a sleep may last; 0 for as long as the bus is silent.</summary>
    public int WakeSeconds => _wakeSeconds == 0 && _controller is not null && Polls.Health.Problem is not null
        ? FaultyWakeSeconds
        : _wakeSeconds;

    public bool HasControllerWoken => _controller is not null && _controller.HasWoken;

    /// <summary>When, on the bus's clock, it takes its next step towards sleep.</summary>
    public long DueMs => _dueMs == Unset ? long.MaxValue : _dueMs;

    /// <summary>Null unless the table asks for sleep.</summary>
    public static Sleeper? Open(Settings settings, ICanBus bus) =>
        settings.Number(SettingKey.SleepAfterSeconds, 0) is > 0 and int seconds ? new Sleeper(settings, seconds, bus) : null;

    /// <summary>Ends a sleep. A board, which wakes by starting anew, calls it before the first step.</summary>
    public void Wake(bool byTimer)
    {
        _wokenBy = byTimer ? "timer" : "bus";
        Rise(byTimer && _afterMs > VisitMs ? VisitMs : _afterMs);
    }

    public override void OnFrames(FrameBatch batch, long nowMs)
    {
        if (!_hasStarted)
        {
            // A restart of the board leaves the controller as it was.
            _hasStarted = true;
            _controller?.Wake();
        }

        if (_isResting)
        {
            Listen(batch, nowMs);
        }

        if (batch.Count != 0 && (_ignored.Length == 0 || (nowMs >= _lookAtMs && HasTraffic(batch))))
        {
            _lookAtMs = nowMs + LookMs;
            _dueMs = nowMs + _afterMs;
            _silentAtMs = nowMs + SilentMs;
        }
        else if (_dueMs == Unset)
        {
            _dueMs = nowMs + _stayMs;
        }
        else if (nowMs >= _dueMs)
        {
            Settle(nowMs);
        }

        Polls.IsSilent = nowMs >= _silentAtMs;
    }

    public override void AddStats(ByteWriter json) => json.Add(",\"woken_by\":" + (_wokenBy is null ? "null" : "\"" + _wokenBy + "\""));

    private void Listen(FrameBatch batch, long nowMs)
    {
        bool isTraffic = batch.Count != 0 || HasControllerWoken;
        if (Wish != Wish.Sleep)
        {
            if (isTraffic)
            {
                Rise(_afterMs);
            }
        }
        else if (isTraffic || (WakeSeconds != 0 && nowMs - _restedMs >= 1000L * WakeSeconds))
        {
            Wake(byTimer: !isTraffic);
        }
    }

    private void Rise(int stayMs)
    {
        bool wasResting = _isResting;
        _isResting = false;
        _stayMs = stayMs;
        _dueMs = Unset;
        Wish = Wish.None;
        if (wasResting)
        {
            _controller?.Wake();
        }
    }

    private void Settle(long nowMs)
    {
        bool listensFirst = !_isResting && _controller is not null;
        _isResting = true;
        _restedMs = nowMs;
        _dueMs = listensFirst ? nowMs + ListenMs : long.MaxValue;
        Wish = listensFirst ? Wish.None : Wish.Sleep;
        if (listensFirst)
        {
            _controller!.Sleep();
        }
    }

    /// <summary>Whether a frame is one that the gateway's own polls cannot have provoked.</summary>
    private bool HasTraffic(FrameBatch batch)
    {
        int[] ignored = _ignored;
        for (int frame = 0; frame < batch.Count; frame++)
        {
            int id = batch.IdAt(frame);
            int i = 0;
            while (i < ignored.Length && (id & ignored[i + 1]) != ignored[i])
            {
                i += 2;
            }

            if (i == ignored.Length)
            {
                return true;
            }
        }

        return false;
    }
}
