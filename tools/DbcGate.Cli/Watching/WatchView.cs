using DbcGate.Dbc;

namespace DbcGate.Cli.Watching;

/// <summary>What the screen shows, and what the keys do to it.</summary>
internal sealed class WatchView(WatchBoard board, string source, string filter, bool inColor)
{
    private const string Keys = "/ filter   Up Down PgUp PgDn scroll   Space hold   q quit   * changed";

    private WatchTable _table = new(inColor);
    private List<WatchLine>? _held;
    private bool _isTyping;
    private int _top;
    private int _page = 1;

    public string Filter { get; private set; } = filter;

    /// <summary>False when the user quits.</summary>
    public bool Press(ConsoleKeyInfo key)
    {
        _top += key.Key switch
        {
            ConsoleKey.UpArrow => -1,
            ConsoleKey.DownArrow => 1,
            ConsoleKey.PageUp => -_page,
            ConsoleKey.PageDown => _page,
            ConsoleKey.Home => -_top,
            ConsoleKey.End => 1_000_000,
            _ => 0,
        };
        if (key.Key is ConsoleKey.Escape or ConsoleKey.Enter)
        {
            _isTyping = false;
            SetFilter(key.Key == ConsoleKey.Escape ? "" : Filter);
        }
        else if (_isTyping)
        {
            SetFilter(key.Key == ConsoleKey.Backspace ? Filter[..Math.Max(Filter.Length - 1, 0)]
                : char.IsControl(key.KeyChar) ? Filter
                : Filter + key.KeyChar);
        }
        else
        {
            _isTyping = key.KeyChar == '/';
            _held = key.KeyChar != ' ' ? _held : _held is null ? board.Lines(Filter) : null;
            return key.KeyChar is not ('q' or 'Q');
        }

        return true;
    }

    /// <summary>Exactly <paramref name="height"/> lines. <paramref name="notice"/> is the newest warning, if any.</summary>
    public IEnumerable<string> Render(int width, int height, string notice)
    {
        var lines = _held ?? board.Lines(Filter);
        _page = Math.Max(height - (notice == "" ? 3 : 4), 1);
        _top = Math.Clamp(_top, 0, Math.Max(lines.Count - _page, 0));
        var shown = lines.GetRange(_top, Math.Min(_page, lines.Count - _top));
        var place = lines.Count > 0 ? $"rows {_top + 1}-{_top + shown.Count} of {lines.Count}"
            : Filter == "" ? "no values yet"
            : "nothing matches";
        var state = _held is null ? board.State : "held";
        string[] status = [source, state, $"{board.Received:N0} received, {board.Unknown:N0} unknown", place];
        var footer = _isTyping ? $"Filter: {Filter}_   Enter keep   Esc clear" : Filter == "" ? Keys
            : $"Filter: {Filter}   Esc clear   {Keys}";
        string[] screen =
        [
            Cut(string.Join("   ", status.Where(part => part != ""))),
            .. _table.Render(shown, width),
            .. Enumerable.Repeat("", _page - shown.Count),
            .. notice == "" ? [] : new[] { Cut(notice) },
            Cut(footer),
        ];
        return screen.Take(height);

        string Cut(string text) => Printable.Line(text) is var line && line.Length > width ? line[..width] : line;
    }

    private void SetFilter(string filter)
    {
        if (filter != Filter)
        {
            (Filter, _top, _held, _table) = (filter, 0, null, new WatchTable(inColor));
        }
    }
}
