using System.Runtime.InteropServices;
using DbcGate.Dbc;

namespace DbcGate.Cli.Plotting;

/// <summary>
/// One signal's values over time, in bounded memory. Time is cut into slices, finer than a pixel, and each keeps its first, last,
/// lowest and highest value, so that a single spike in hours of data still shows.
/// </summary>
internal sealed class Curve(Message message, Signal signal, string channel, int source)
{
    private const int MaxSlices = 4096;
    private const int GapPeriods = 10;

    private Dictionary<long, Slice> _slices = [];
    private int _shift;

    public Message Message => message;

    public Signal Signal => signal;

    public string Channel => channel;

    /// <summary>The J1939 sender, or -1.</summary>
    public int Source => source;

    public long Count { get; private set; }

    public void Add(long timeUs, double value)
    {
        Count++;
        var point = new Point(timeUs, value);
        Merge(_slices, timeUs >> _shift, new Slice(point, point, point, point));
        while (_slices.Count > MaxSlices)
        {
            var wider = new Dictionary<long, Slice>();
            foreach (var (key, slice) in _slices)
            {
                Merge(wider, key >> 1, slice);
            }

            (_slices, _shift) = (wider, _shift + 1);
        }
    }

    /// <summary>The points in order of time, in runs: a new run starts where the signal was silent for ten periods.</summary>
    public List<List<Point>> Runs()
    {
        var slices = _slices.OrderBy(pair => pair.Key).Select(pair => pair.Value).ToArray();
        var steps = slices.Skip(1).Zip(slices, (next, slice) => next.First.TimeUs - slice.First.TimeUs).Order().ToArray();
        var gapUs = steps.Length < GapPeriods ? long.MaxValue : Math.Max(GapPeriods * steps[steps.Length * 9 / 10], 1_000_000);
        List<List<Point>> runs = [];
        foreach (var point in slices.SelectMany(
            slice => new[] { slice.First, slice.Lowest, slice.Highest, slice.Last }.Distinct().OrderBy(point => point.TimeUs)))
        {
            if (runs.Count == 0 || point.TimeUs - runs[^1][^1].TimeUs > gapUs)
            {
                runs.Add([]);
            }

            if (runs[^1] is [.., var before, var last] && before.Value == point.Value && last.Value == point.Value)
            {
                runs[^1].RemoveAt(runs[^1].Count - 1);
            }

            runs[^1].Add(point);
        }

        return runs;
    }

    private static void Merge(Dictionary<long, Slice> slices, long key, Slice added)
    {
        ref var slice = ref CollectionsMarshal.GetValueRefOrAddDefault(slices, key, out var exists);
        slice = !exists ? added : new Slice(
            added.First.TimeUs < slice.First.TimeUs ? added.First : slice.First,
            added.Last.TimeUs >= slice.Last.TimeUs ? added.Last : slice.Last,
            added.Lowest.Value < slice.Lowest.Value ? added.Lowest : slice.Lowest,
            added.Highest.Value > slice.Highest.Value ? added.Highest : slice.Highest);
    }

    internal readonly record struct Point(long TimeUs, double Value);

    private readonly record struct Slice(Point First, Point Last, Point Lowest, Point Highest);
}
