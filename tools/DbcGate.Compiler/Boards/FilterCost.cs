using DbcGate.Dbc;

namespace DbcGate.Compiler.Boards;

/// <summary>
/// Guesses the frames a second that a filter passes in vain: those of the DBC's other messages, and of messages that no DBC lists.
/// </summary>
internal sealed class FilterCost(IEnumerable<Message> unwanted)
{
    private const double UnknownCycleMs = 100;

    // Spread over all identifiers of a format. It decides only between filters that pass the same known messages.
    private const double UnlistedRate = 200;

    // Keeps the search quick on the largest files; the busiest messages matter most.
    private const int MaxWeighed = 512;

    private readonly (IdFilter Id, double Rate)[] _unwanted =
    [
        .. unwanted.Select(message =>
            (IdFilter.Exactly(message), Rate: 1000 / (message.CycleTimeMs is int ms and > 0 ? ms : UnknownCycleMs)))
            .OrderByDescending(message => message.Rate).Take(MaxWeighed),
    ];

    private readonly Dictionary<IdFilter, double> _known = [];

    public double Of(IEnumerable<IdFilter> filters) => filters.Distinct().Sum(Of);

    public double Of(IdFilter filter)
    {
        if (!_known.TryGetValue(filter, out var cost))
        {
            cost = UnlistedRate * filter.Size / (filter.IsExtended ? 1 << 29 : 1 << 11);
            foreach (var (id, rate) in _unwanted)
            {
                cost += filter.Covers(id) ? rate : 0;
            }

            _known[filter] = cost;
        }

        return cost;
    }
}
