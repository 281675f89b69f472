using DbcGate.Traces;

namespace DbcGate.Cli.Recordings;

/// <summary>
/// One line that shows how much of a recording is read. It is drawn from the reading thread, between reads, so that it never
/// tears a warning apart, and not at all for a short job.
/// </summary>
internal sealed class ProgressBar(TextWriter error, Recording recording)
{
    private const int Cells = 30;

    private long _dueMs = Environment.TickCount64 + 300;
    private int _width;

    public void Update()
    {
        if (Environment.TickCount64 < _dueMs)
        {
            return;
        }

        _dueMs = Environment.TickCount64 + 100;
        var share = Math.Min(1, (double)recording.Position / recording.Size!.Value);
        var text = $"[{new string('#', (int)(share * Cells)).PadRight(Cells, '-')}] {share * 100,3:F0}% of {recording.Size / 1e6:F1} MB, "
            + $"{recording.Format}";
        error.Write("\r" + text);
        _width = text.Length;
    }

    public void Clear()
    {
        if (_width > 0)
        {
            error.Write($"\r{new string(' ', _width)}\r");
            _width = 0;
        }
    }
}
