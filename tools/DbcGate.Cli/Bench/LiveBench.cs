using System.Collections.Concurrent;
using DbcGate.Traces;

namespace DbcGate.Cli.Bench;

/// <summary>A real adapter and a real broker. On the side it keeps what may explain a failure.</summary>
internal sealed class LiveBench : IBench, IDisposable
{
    private readonly BlockingCollection<Publication> _arrived = [];
    private readonly Transmitter _transmitter;
    private readonly GatewayFeed _feed;
    private readonly CancellationToken _cancellation;
    private long _known;

    public LiveBench(Transmitter transmitter, GatewayFeed feed, CancellationToken cancellation)
    {
        (_transmitter, _feed, _cancellation) = (transmitter, feed, cancellation);
        feed.Arrived += _arrived.Add;
    }

    public long NowUs => Clock.NowUs;

    public long Refused => _transmitter.Refused;

    /// <summary>The prefixes under which records came.</summary>
    public SortedSet<string> Prefixes { get; } = new(StringComparer.Ordinal);

    public string? Status { get; private set; }

    public string? Problem { get; private set; }

    public void Send(Frame frame) => _transmitter.Send(frame);

    public Publication? Receive(int timeoutMs)
    {
        if (!_arrived.TryTake(out var publication, timeoutMs, _cancellation))
        {
            return _feed.IsConnected ? null : throw _feed.Failure("the connection to the broker is lost, so the test cannot go on.");
        }

        if (publication is { Record: not null, IsRetained: false })
        {
            Prefixes.Add(publication.Prefix);
        }

        Status = publication.IsStatus && !(publication.IsRetained && Status == "online") ? publication.Payload : Status;
        if (publication.IsStats && GatewayStats.Parse(publication.Payload) is { } stats)
        {
            // While the test waits for a missing record the bus is quiet, and a gateway that has been publishing says only that.
            Problem = Prefixes.Count == 0 || stats.Known != _known ? stats.Problem : Problem;
            _known = stats.Known;
        }

        return publication;
    }

    public void Dispose()
    {
        _feed.Arrived -= _arrived.Add;
        _arrived.Dispose();
    }
}
