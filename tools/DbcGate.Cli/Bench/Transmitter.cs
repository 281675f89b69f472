using DbcGate.Traces;
using DbcGate.Traces.Live;

namespace DbcGate.Cli.Bench;

/// <summary>
/// An adapter that is there to send. What it receives is read and counted meanwhile, or its buffers would fill and stall it.
/// </summary>
internal sealed class Transmitter : IDisposable
{
    /// <summary>Taking a serial adapter off the bus drops the frames that it still holds, and a refusal takes time to come back.</summary>
    private static readonly TimeSpan DrainTime = TimeSpan.FromMilliseconds(200);

    private readonly ICanAdapter _adapter;
    private readonly Task _reading;
    private long _heard;

    public Transmitter(ICanAdapter adapter)
    {
        _adapter = adapter;
        _reading = Task.Factory.StartNew(ReadAll, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public string Name => _adapter.Name;

    public long Sent { get; private set; }

    public long Refused => _adapter.Refused;

    /// <summary>Frames from other nodes.</summary>
    public long Heard => Volatile.Read(ref _heard);

    public void Send(Frame frame)
    {
        ThrowIfGone();
        _adapter.Send(frame);
        Sent++;
    }

    /// <summary>Gives the last frames time to leave.</summary>
    public void Drain()
    {
        _adapter.Flush();
        Thread.Sleep(DrainTime);
        ThrowIfGone();
    }

    public void Dispose() => _adapter.Dispose();

    private void ReadAll()
    {
        for (var frame = new Frame(); _adapter.Read(frame);)
        {
            Interlocked.Increment(ref _heard);
        }
    }

    private void ThrowIfGone()
    {
        if (_reading.IsFaulted)
        {
            _reading.GetAwaiter().GetResult();
        }
    }
}
