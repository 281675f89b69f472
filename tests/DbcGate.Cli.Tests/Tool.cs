using System.Text;

namespace DbcGate.Cli.Tests;

/// <summary>One finished run of the command line, in this process.</summary>
internal sealed record Tool(int ExitCode, string Out, string Error)
{
    public string[] Lines => Out.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    public string[] ErrorLines => Error.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    public static Task<Tool> Run(params string[] args) => RunWith("", CancellationToken.None, args);

    public static Task<Tool> RunWith(string input, CancellationToken cancellation, params string[] args) =>
        RunIn([], new MemoryStream(Encoding.UTF8.GetBytes(input)), cancellation, args);

    /// <summary>The variables are seen by commands that ask their <see cref="Terminal"/> for them.</summary>
    public static async Task<Tool> RunIn(
        Dictionary<string, string> variables, Stream input, CancellationToken cancellation, params string[] args)
    {
        using var output = new MemoryStream();
        using var error = new StringWriter { NewLine = "\n" };
        using var terminal = new Terminal(input, output, error) { Environment = variables.GetValueOrDefault };
        var run = Task.Factory.StartNew(() => App.RunAsync(args, terminal, cancellation), CancellationToken.None,
            TaskCreationOptions.LongRunning, TaskScheduler.Default);
        var exitCode = await run.Unwrap().WaitAsync(TimeSpan.FromMinutes(5), CancellationToken.None);
        return new Tool(exitCode, Encoding.UTF8.GetString(output.ToArray()), error.ToString());
    }
}
