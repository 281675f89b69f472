namespace DbcGate.Dbc;

/// <summary>For the signals of one message, the values that every switch above a signal must have for it to be in a frame.</summary>
internal sealed class Presence
{
    private static readonly Dictionary<Signal, IReadOnlyList<RawRange>> None = [];

    private readonly Dictionary<Signal, Dictionary<Signal, IReadOnlyList<RawRange>>> known = [];

    /// <summary>An empty list of values means that the signal's conditions contradict each other.</summary>
    public Dictionary<Signal, IReadOnlyList<RawRange>> Of(Signal signal)
    {
        if (signal.Conditions.Count == 0)
        {
            return None;
        }

        if (known.TryGetValue(signal, out var demands))
        {
            return demands;
        }

        // The placeholder ends a circle of switches.
        (known[signal], demands) = (None, []);
        foreach (var condition in signal.Conditions)
        {
            foreach (var (@switch, ranges) in Of(condition.Switch).Append(new(condition.Switch, condition.Ranges)))
            {
                demands[@switch] = demands.TryGetValue(@switch, out var earlier) && earlier != ranges
                    ? [.. Common(earlier, ranges)]
                    : ranges;
            }
        }

        return known[signal] = demands;
    }

    /// <summary>Whether one frame can hold both signals.</summary>
    public bool CanMeet(Signal a, Signal b)
    {
        var others = Of(b);
        foreach (var (@switch, ranges) in Of(a))
        {
            if (others.TryGetValue(@switch, out var other) && (ranges.Count == 0 || other.Count == 0
                || ranges[^1].High < other[0].Low || other[^1].High < ranges[0].Low || !Common(ranges, other).Any()))
            {
                return false;
            }
        }

        return true;
    }

    private static IEnumerable<RawRange> Common(IReadOnlyList<RawRange> a, IReadOnlyList<RawRange> b)
    {
        for (int i = 0, j = 0; i < a.Count && j < b.Count; _ = a[i].High < b[j].High ? i++ : j++)
        {
            if (new RawRange(Math.Max(a[i].Low, b[j].Low), Math.Min(a[i].High, b[j].High)) is var range && range.Low <= range.High)
            {
                yield return range;
            }
        }
    }
}
