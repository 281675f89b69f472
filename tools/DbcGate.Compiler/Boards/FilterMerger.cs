namespace DbcGate.Compiler.Boards;

/// <summary>
/// Fits filters that each have a mask of their own, as the MCP2518FD's do. It only ever widens, so nothing wanted is shut out.
/// </summary>
internal static class FilterMerger
{
    /// <summary>Trying every pair takes cubic time, so longer lists are first shortened by merging neighbours.</summary>
    public const int MaxCompared = 128;

    /// <summary>At most <paramref name="count"/> filters, which must be two or more: one for each frame format.</summary>
    public static List<IdFilter> Fit(IEnumerable<IdFilter> wanted, int count, FilterCost cost)
    {
        List<IdFilter> filters =
            [.. wanted.Distinct().OrderBy(filter => filter.IsExtended).ThenBy(filter => filter.Bits).ThenBy(filter => filter.Care)];
        while (filters.Count > MaxCompared)
        {
            filters = MergeNeighbours(filters);
        }

        while (filters.Count > count)
        {
            var merged = CheapestMerge(filters, cost);
            filters.RemoveAll(merged.Covers);
            filters.Add(merged);
        }

        return filters;
    }

    private static IdFilter CheapestMerge(List<IdFilter> filters, FilterCost cost)
    {
        var costs = filters.ConvertAll(cost.Of);
        (IdFilter Filter, double Added) best = (default, double.MaxValue);
        for (var i = 0; i < filters.Count; i++)
        {
            for (var k = i + 1; k < filters.Count; k++)
            {
                if (filters[i].IsExtended == filters[k].IsExtended)
                {
                    var merged = filters[i].With(filters[k]);
                    var added = cost.Of(merged) - costs[i] - costs[k];
                    best = added < best.Added ? (merged, added) : best;
                }
            }
        }

        return best.Filter;
    }

    /// <summary>Merges those neighbours that make the narrowest filters: a quarter of them, or as many as there are too many.</summary>
    private static List<IdFilter> MergeNeighbours(List<IdFilter> filters)
    {
        var joined = Enumerable.Range(1, filters.Count - 1)
            .Where(i => filters[i - 1].IsExtended == filters[i].IsExtended)
            .OrderBy(i => filters[i - 1].With(filters[i]).Size)
            .Take(Math.Min(filters.Count / 4, filters.Count - MaxCompared))
            .ToHashSet();
        var result = new List<IdFilter>();
        for (var i = 0; i < filters.Count; i++)
        {
            if (joined.Contains(i))
            {
                result[^1] = result[^1].With(filters[i]);
            }
            else
            {
                result.Add(filters[i]);
            }
        }

        return result;
    }
}
