using DbcGate.Dbc;

namespace DbcGate.Cli.Databases;

/// <summary>
/// A plain table: one line a row whatever the terminal's width, so that grep and awk can read it. A column with nothing in it is left out.
/// </summary>
internal sealed class Columns(params string[] headings)
{
    // One long cell must not push a column aside in every row.
    private const int WidestPadding = 48;

    private readonly List<string[]> rows = [];

    public void Add(params object?[] cells) => rows.Add([.. cells.Select(cell => Printable.Line($"{cell}"))]);

    public void Write(TextWriter output)
    {
        var columns = Enumerable.Range(0, headings.Length)
            .Where(column => rows.Exists(row => row[column].Length > 0))
            .Select(column => (Index: column, Width: Math.Min(WidestPadding, rows.Prepend(headings).Max(row => row[column].Length))))
            .ToList();
        foreach (var row in rows.Count == 0 ? [] : rows.Prepend(headings))
        {
            output.WriteLine(string.Join("  ", columns.Select(column => row[column.Index].PadRight(column.Width))).TrimEnd());
        }
    }
}
