using System.IO.Enumeration;
using DbcGate.Dbc;

namespace DbcGate.Cli.Watching;

/// <summary>All that <c>watch</c> has seen. One thread feeds it while another takes pictures of it.</summary>
/// <param name="nowUs">The clock that the arrivals are measured by.</param>
/// <param name="isStale">Whether a row has been silent for too long at a given time.</param>
internal sealed class WatchBoard(Func<long> nowUs, Func<WatchRow, long, bool> isStale)
{
    /// <summary>A bus full of noise could otherwise add J1939 senders without end.</summary>
    private const int MaxRows = 100_000;

    private readonly Dictionary<(Signal Signal, WatchSender Sender), WatchRow> _rows = [];
    private readonly Lock _lock = new();
    private WatchRow[] _sorted = [];

    /// <summary>Frames or records in all, and those among them that gave no value.</summary>
    public long Received { get; set; }

    public long Unknown { get; set; }

    /// <summary>A word on the source, such as "ended" or "offline".</summary>
    public string State { get; set; } = "";

    public void Update(Message message, Signal signal, WatchSender sender, string text, bool isLabel, long timeUs)
    {
        lock (_lock)
        {
            if (!_rows.TryGetValue((signal, sender), out var row) && _rows.Count < MaxRows)
            {
                _rows[(signal, sender)] = row = new WatchRow(message, signal, sender);
            }

            row?.Update(text, isLabel, timeUs);
        }
    }

    /// <summary>The rows whose <c>Message.Signal</c> holds any word of <paramref name="filter"/>, in any case; * and ? match.</summary>
    public List<WatchLine> Lines(string filter)
    {
        var words = filter.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries);
        lock (_lock)
        {
            if (_sorted.Length != _rows.Count)
            {
                _sorted = [.. _rows.Values.OrderBy(row => row.Message.Name, StringComparer.OrdinalIgnoreCase).ThenBy(row => row.Message.Id)
                    .ThenBy(row => row.Sender.Origin, StringComparer.Ordinal).ThenBy(row => row.Sender.Address)
                    .ThenBy(row => row.Signal.Position.Line)];
            }

            var now = nowUs();
            var namesOrigins = _sorted.Any(row => row.Sender.Origin != _sorted[0].Sender.Origin);
            return [.. _sorted
                .Where(row => words.Length == 0
                    || words.Any(word => FileSystemName.MatchesSimpleExpression($"*{word}*", $"{row.Message.Name}.{row.Signal.Name}")))
                .Select(row => new WatchLine(
                    row.Message.Name + (row.Sender.Address < 0 ? "" : $" from {row.Sender.Address}")
                        + (namesOrigins ? $" on {row.Sender.Origin}" : ""),
                    row.Signal.Name, row.Value, row.Signal.Unit, row.Label,
                    row.Rate, row.AgeUs(now) / 1e6, row.HasChanged(now), isStale(row, now)))];
        }
    }
}
