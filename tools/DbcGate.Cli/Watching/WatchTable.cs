using DbcGate.Dbc;
using Spectre.Console;

namespace DbcGate.Cli.Watching;

/// <summary>Lays rows out as lines of text. Columns only ever grow, so that the table does not jump as values change.</summary>
internal sealed class WatchTable(bool inColor)
{
    private static readonly string[] Headings = ["Message", "Signal", "Value", " ", "Unit", "Label", "Rate/s", "Age/s", " "];
    private static readonly int[] RightAligned = [2, 6, 7];
    private static readonly int[] Shrinkable = [0, 1, 4, 5];

    private readonly int[] _widths = [.. Headings.Select(heading => heading.Length).SkipLast(1), "stale".Length];

    /// <summary>The heading, then one line for each row, none wider than <paramref name="width"/>.</summary>
    public string[] Render(IReadOnlyList<WatchLine> lines, int width)
    {
        var rows = lines.Select((line, index) => Cells(line, index == 0 || lines[index - 1].Message != line.Message)).ToArray();
        foreach (var (column, cell) in rows.SelectMany(row => row.Index()))
        {
            _widths[column] = Math.Max(_widths[column], Math.Min(cell.GetCellWidth(), 80));
        }

        // Names give way; a number is never cut.
        var widths = _widths.ToArray();
        while (widths.Sum() + widths.Length > width && Shrinkable.MaxBy(column => widths[column]) is var widest && widths[widest] > 2)
        {
            widths[widest]--;
        }

        var grid = new Grid();
        foreach (var (column, cells) in widths.Index())
        {
            grid.AddColumn(new GridColumn
            {
                Width = cells,
                NoWrap = true,
                Padding = new Padding(0, 0, 1, 0),
                Alignment = RightAligned.Contains(column) ? Justify.Right : Justify.Left,
            });
        }

        grid.AddRow([.. Headings.Select(
            (heading, column) => new Text(Fit(heading, widths[column]), new Style(decoration: Decoration.Bold)))]);
        foreach (var (line, row) in lines.Zip(rows))
        {
            grid.AddRow([.. row.Select((cell, column) => new Text(Fit(cell, widths[column]), StyleOf(line, column)))]);
        }

        return Print(grid, widths.Sum() + widths.Length);
    }

    private static string[] Cells(WatchLine line, bool namesMessage) =>
    [
        namesMessage ? Printable.Line(line.Message) : "",
        Printable.Line(line.Signal),
        Printable.Line(line.Value),
        line.HasChanged ? "*" : "",
        Printable.Line(line.Unit),
        Printable.Line(line.Label),
        line.Rate switch { null => "", < 9.95 => $"{line.Rate:F1}", _ => $"{line.Rate:F0}" },
        line.AgeSeconds < 100 ? $"{line.AgeSeconds:F1}" : $"{line.AgeSeconds:F0}",
        line.IsStale ? "stale" : "",
    ];

    private static Style StyleOf(WatchLine line, int column) =>
        line.IsStale ? new Style(column == Headings.Length - 1 ? Color.Red : Color.Grey)
        : line.HasChanged && column is 2 or 3 or 5 ? new Style(Color.Olive, decoration: Decoration.Bold)
        : Style.Plain;

    // Long names in one message often differ only at their ends.
    private static string Fit(string text, int width)
    {
        var fitted = text;
        for (var kept = Math.Min(text.Length, width) - 1; fitted.GetCellWidth() > width && kept >= 0; kept--)
        {
            fitted = $"{text[..((kept + 1) / 2)]}~{text[^(kept / 2)..]}";
        }

        return fitted;
    }

    private string[] Print(Grid grid, int width)
    {
        using var text = new StringWriter();
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Ansi = inColor ? AnsiSupport.Yes : AnsiSupport.No,
            ColorSystem = inColor ? ColorSystemSupport.Standard : ColorSystemSupport.NoColors,
            Out = new AnsiConsoleOutput(text),
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        console.Profile.Width = width;
        console.Write(grid);
        return [.. text.ToString().Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.TrimEnd())];
    }
}
