using System.Text;

namespace DbcGate.Cli.Tests;

/// <summary>One finished run of the command line, in this process.</summary>
internal sealed record Tool(int ExitCode, string Out, string Error)
{
    public string[] Lines => Out.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    public string[] ErrorLines => Error.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    public static Task<Tool> Run(params string[] args) => RunWith("", CancellationToken.None, args);

    public static async Task<Tool> RunWith(string input, CancellationToken cancellation, params string[] args)
    {
        using var output = new MemoryStream();
        using var error = new StringWriter { NewLine = "\n" };
        using var terminal = new Terminal(new MemoryStream(Encoding.UTF8.GetBytes(input)), output, error);
        var run = Task.Factory.StartNew(() => App.RunAsync(args, terminal, cancellation), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        var exitCode = await run.Unwrap().WaitAsync(TimeSpan.FromMinutes(5), CancellationToken.None);
        return new Tool(exitCode, Encoding.UTF8.GetString(output.ToArray()), error.ToString());
    }
}
