namespace DbcGate.Dbc.Tables;

/// <summary>A message's chosen signals and the switches they need, in groups that a frame holds whole or not at all.</summary>
internal sealed class MessageGroups
{
    private readonly Dictionary<Signal, int> _depths = [];

    public MessageGroups(MessagePlan plan)
    {
        foreach (var chosen in plan.Signals)
        {
            DepthOf(chosen.Signal);
        }

        var signals = plan.Message.Signals.Where(_depths.ContainsKey).ToList();
        var numbers = signals.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        string KeyOf(Signal signal) => string.Join(
            ';',
            signal.Conditions.Select(condition => $"{numbers[condition.Switch]}:{string.Join(',', RangesOf(condition))}")
                .Order(StringComparer.Ordinal));

        Groups =
        [
            [.. signals.Where(signal => _depths[signal] == 0)],
            .. signals.Where(signal => _depths[signal] > 0).OrderBy(signal => _depths[signal]).GroupBy(KeyOf)
                .Select(group => group.ToList()),
        ];

        var cases = Groups.Index().Skip(1)
            .SelectMany(group => group.Item[0].Conditions.Select(condition => (Group: group.Index, Condition: condition)))
            .ToLookup(pair => pair.Condition.Switch);
        Switches =
        [
            .. Groups.SelectMany(group => group).Index().Where(signal => cases.Contains(signal.Item)).Select(signal => new Switch(
                signal.Index,
                [.. cases[signal.Item].SelectMany(pair => RangesOf(pair.Condition)
                    .Select(range => (range.Low, range.High, pair.Group))).Order()])),
        ];
    }

    /// <summary>The unmultiplexed signals first; every group comes after those that hold its switches.</summary>
    public List<List<Signal>> Groups { get; }

    public List<Switch> Switches { get; }

    /// <summary>A condition's ranges as the decoder sees raw values: signed 64-bit numbers, ascending and apart.</summary>
    private static List<(long Low, long High)> RangesOf(SwitchCondition condition)
    {
        var highest = ulong.MaxValue >> (64 - condition.Switch.Length) >> (condition.Switch.IsSigned ? 1 : 0);
        List<(long Low, long High)> parts = [];
        foreach (var range in condition.Ranges.Where(range => range.Low <= Math.Min(range.High, highest)))
        {
            var (low, high) = ((long)range.Low, (long)Math.Min(range.High, highest));
            parts.AddRange(low <= high ? [(low, high)] : [(low, long.MaxValue), (long.MinValue, high)]);
        }

        List<(long Low, long High)> merged = [];
        foreach (var part in parts.Order())
        {
            if (merged.Count > 0 && part.Low <= merged[^1].High)
            {
                merged[^1] = (merged[^1].Low, Math.Max(part.High, merged[^1].High));
            }
            else
            {
                merged.Add(part);
            }
        }

        return merged;
    }

    private int DepthOf(Signal signal)
    {
        if (!_depths.TryGetValue(signal, out var depth))
        {
            depth = _depths[signal] = signal.Conditions.Select(condition => DepthOf(condition.Switch) + 1).DefaultIfEmpty().Max();
        }

        return depth;
    }

    /// <summary>A switch by its place among the sorted signals, and the group that each range of its values selects.</summary>
    internal sealed record Switch(int Signal, List<(long Low, long High, int Group)> Cases);
}
