using System.CommandLine;
using DbcGate.Dbc;

namespace DbcGate.Cli.Firmware;

/// <summary>
/// For a command that Ctrl-C leaves unfinished. A script must not take that for success, as it may when a live view is ended.
/// </summary>
internal static class Interruptible
{
    /// <param name="command">The command.</param>
    /// <param name="consequence">What the interruption means for the user.</param>
    /// <param name="action">The work.</param>
    public static void SetInterruptibleAction(
        this Command command, string consequence, Func<ParseResult, CancellationToken, Task<int>> action) =>
        command.SetAction(async (parsed, cancellation) =>
        {
            try
            {
                return await Task.Run(() => action(parsed, cancellation), cancellation);
            }
            catch (Exception failure) when (cancellation.IsCancellationRequested && failure is OperationCanceledException or InputException)
            {
                // A terminal sends Ctrl-C to the child program too, whose end may be noticed first.
                throw new InputException($"dbcgate: interrupted; {consequence}.", failure);
            }
        });
}
