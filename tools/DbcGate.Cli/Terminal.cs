using System.Text;

namespace DbcGate.Cli;

/// <summary>The standard streams of one run of the tool. Results go to <see cref="Out"/>, all else to <see cref="Error"/>.</summary>
internal sealed class Terminal(Stream input, Stream output, TextWriter error) : IDisposable
{
    public Stream Input { get; } = input;

    /// <summary>Standard output as bytes, for bulk results.</summary>
    public Stream Output { get; } = output;

    /// <summary>Standard output as UTF-8 text with LF line ends. It flushes after every write.</summary>
    public TextWriter Out { get; } = new StreamWriter(output, new UTF8Encoding(false), leaveOpen: true) { AutoFlush = true, NewLine = "\n" };

    public TextWriter Error { get; } = TextWriter.Synchronized(error);

    public bool InputIsTerminal { get; init; }

    public bool OutputIsTerminal { get; init; }

    public bool ErrorIsTerminal { get; init; }

    public static Terminal OfProcess() => new(Console.OpenStandardInput(), Console.OpenStandardOutput(), Console.Error)
    {
        InputIsTerminal = !Console.IsInputRedirected,
        OutputIsTerminal = !Console.IsOutputRedirected,
        ErrorIsTerminal = !Console.IsErrorRedirected,
    };

    public void Dispose() => Out.Dispose();
}
