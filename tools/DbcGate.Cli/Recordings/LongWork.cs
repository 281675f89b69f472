namespace DbcGate.Cli.Recordings;

internal static class LongWork
{
    /// <summary>
    /// Runs blocking work on a thread of its own. The command line can end a command on Ctrl-C only once it has its task.
    /// </summary>
    public static Task<T> Start<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
