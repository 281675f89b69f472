using DbcGate.Codec;

namespace DbcGate.Compiler.Boards;

/// <summary>
/// Fits the MCP2515's six filters, of which two share one mask and four another. It tries several ways to split the wanted
/// identifiers between the masks. A mask keeps only bits that all of its identifiers care for; that also keeps the mask of a
/// standard identifier off the low 18 bits, which this chip would compare with the frame's first data bytes.
/// </summary>
internal static class SharedMaskFitter
{
    private const int First = 2;
    private const int Second = 4;

    public static List<IdFilter> Fit(IEnumerable<IdFilter> wanted, FilterCost cost)
    {
        var all = FilterMerger.Fit(wanted, FilterMerger.MaxCompared, cost);
        var clusters = FilterMerger.Fit(all, First + Second, cost);
        IEnumerable<List<IdFilter>> parts =
        [
            all,
            all.FindAll(filter => filter.IsExtended),
            all.FindAll(filter => !filter.IsExtended),
            .. clusters.SelectMany((one, i) =>
                clusters.Skip(i).Select(other => all.FindAll(filter => one.Covers(filter) || other.Covers(filter)))),
        ];

        (List<IdFilter> Two, List<IdFilter> Four) Split(List<IdFilter> part, bool underFirstMask)
        {
            var own = Share(part, underFirstMask ? First : Second, cost);
            var rest = Share(all.FindAll(filter => !own.Exists(wide => wide.Covers(filter))), underFirstMask ? Second : First, cost);
            return underFirstMask ? (own, rest) : (rest, own);
        }

        var (two, four) = parts.SelectMany(part => new[] { Split(part, true), Split(part, false) })
            .MinBy(split => Math.Round(cost.Of(split.Two.Concat(split.Four)), 9));

        // No filter can be turned off, so those left over repeat others.
        return [.. Fill(two.Count > 0 ? two : four, First), .. Fill(four.Count > 0 ? four : two, Second)];
    }

    private static IEnumerable<IdFilter> Fill(List<IdFilter> filters, int count) =>
        Enumerable.Range(0, count).Select(i => filters[i % filters.Count]);

    /// <summary>At most <paramref name="count"/> filters with one mask that pass all of <paramref name="wanted"/>.</summary>
    private static List<IdFilter> Share(List<IdFilter> wanted, int count, FilterCost cost)
    {
        List<IdFilter> Under(int mask) => [.. wanted.Select(filter => filter.Under(mask)).Distinct()];

        // Bits in which all agree cost no filter. Of the others, take the most useful for as long as the filters suffice.
        var usable = wanted.Aggregate(FrameId.Mask, (bits, filter) => bits & filter.Care);
        var mask = wanted.Aggregate(usable, (bits, filter) => bits & ~(filter.Bits ^ wanted[0].Bits));
        if (Under(usable).Count <= count)
        {
            return Under(usable);
        }

        while (true)
        {
            var choices = Enumerable.Range(0, 29).Select(bit => 1 << bit).Where(bit => (usable & ~mask & bit) != 0)
                .Select(bit => (Mask: mask | bit, Filters: Under(mask | bit))).Where(choice => choice.Filters.Count <= count).ToList();
            if (choices.Count == 0)
            {
                return Under(mask);
            }

            mask = choices.MinBy(choice => (cost.Of(choice.Filters), choice.Filters.Count)).Mask;
        }
    }
}
