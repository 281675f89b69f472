using System;
using System.Threading;
using DbcGate.Codec;

namespace DbcGate.Gateway.Can;

/// <summary>
/// A bounded queue between an event driver and the gateway loop. The driver's ring is tiny, so each event empties it.
/// Its events queue up without bound and outrank the loop, so under overload the driver is paused until the loop has caught up.
/// </summary>
internal sealed class FrameQueue : ICanBus
{
    /// <summary>Frames that wait for the loop.</summary>
    public const int Capacity = 128;

    /// <summary>Events that may wait in the runtime for frames which are fetched already.</summary>
    public const int BacklogLimit = 64;

    /// <summary>The driver loses a frame's length and always gives this many bytes.</summary>
    private const int Length = 8;

    private readonly IEventDriver _driver;
    private readonly bool _mayTransmit;
    private readonly AutoResetEvent _arrived = new(false);
    private readonly int[] _ids = new int[Capacity];
    private readonly byte[] _data = new byte[Capacity * Length];
    private int _oldest;
    private int _count;
    private int _backlog;
    private int _overflows;
    private bool _paused = true;

    public FrameQueue(IEventDriver driver, bool mayTransmit)
    {
        _driver = driver;
        _mayTransmit = mayTransmit;
    }

    public bool CarriesFd => false;

    public BusHealth Health { get; } = new();

    /// <summary>Called on the runtime's event thread, once for each frame that the driver kept or dropped.</summary>
    public void OnFrameEvent()
    {
        lock (_ids)
        {
            if (_paused)
            {
                return;
            }

            // Frames are fetched no later than their events come, so an event with no frame to its name is a frame that the ring dropped.
            _backlog += Drain() - 1;
            if (_backlog < 0)
            {
                _backlog = 0;
                _overflows++;
            }

            if (_count == Capacity || _backlog > BacklogLimit)
            {
                _paused = true;
                _overflows++;
                _driver.Pause();
            }
        }

        _arrived.Set();
    }

    public void Receive(FrameBatch batch, long timeUs)
    {
        lock (_ids)
        {
            while (_count > 0 && batch.Count < batch.Capacity)
            {
                int id = _ids[_oldest];
                batch.Add(id, _data, _oldest * Length, (id & FrameId.Remote) != 0 ? 0 : Length, timeUs);
                _oldest = (_oldest + 1) & (Capacity - 1);
                _count--;
            }

            Health.Overflows += _overflows;
            _overflows = 0;

            // Listening also begins here, and not before the loop is ready to take frames.
            if (_paused && _count == 0)
            {
                Drain();
                _backlog = 0;
                _paused = false;
                _driver.Listen(this);
            }
        }
    }

    public void Wait(int timeoutMs)
    {
        _arrived.Reset();
        if (_count == 0 && !_paused)
        {
            _arrived.WaitOne(timeoutMs, false);
        }
    }

    public bool Send(int id, byte[] data, int length)
    {
        if (!_mayTransmit || length < 0 || length > Length || (id & FrameId.Remote) != 0)
        {
            return false;
        }

        byte[] exact = new byte[length];
        Array.Copy(data, 0, exact, 0, length);
        return _driver.Send(id, exact);
    }

    private int Drain()
    {
        int before = _count;
        while (_count < Capacity && _driver.Fetch(out int id) is byte[] data)
        {
            int slot = (_oldest + _count) & (Capacity - 1);
            _ids[slot] = id;
            Array.Copy(data, 0, _data, slot * Length, Length);
            _count++;
        }

        return _count - before;
    }
}
