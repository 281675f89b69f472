using DbcGate.Traces;

namespace DbcGate.Cli.Recordings;

/// <summary>
/// Prints a source's problems. Past the first hundred damaged lines it only counts, so that the rest of the output can be found.
/// </summary>
internal sealed class ProblemLog(Terminal terminal)
{
    private const int MaxShown = 100;

    private long _hidden;
    private TraceProblem? _lastHidden;

    public ProgressBar? Bar { get; set; }

    /// <summary>Lines, datagrams or containers that were skipped as damaged.</summary>
    public long Damaged { get; private set; }

    public void Report(TraceProblem problem)
    {
        if (problem.Code == TraceProblem.Damaged && ++Damaged > MaxShown)
        {
            (_hidden, _lastHidden) = (_hidden + 1, problem);
            return;
        }

        Bar?.Clear();
        terminal.Error.WriteLine(problem);
    }

    public void Finish()
    {
        Bar?.Clear();
        if (_lastHidden is { } last)
        {
            terminal.Error.WriteLine(last with { Message = $"{_hidden:N0} more damaged places, up to this one, are skipped." });
            (_hidden, _lastHidden) = (0, null);
        }
    }
}
