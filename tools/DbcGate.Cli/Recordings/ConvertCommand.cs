using System.CommandLine;
using DbcGate.Traces;
using DbcGate.Traces.Formats;

namespace DbcGate.Cli.Recordings;

internal static class ConvertCommand
{
    public static Command Create(Terminal terminal)
    {
        var trace = Sources.Argument();
        var command = new Command("convert", "Print a recording as candump log lines.") { trace };
        command.SetAction(parsed =>
        {
            using var source = Sources.OpenRecording(parsed.GetValue(trace), terminal);
            var writer = new CandumpWriter(terminal.Output);
            source.BeforeWaiting(writer.Flush);
            source.BeforeWaiting(terminal.ThrowIfOutputIsClosed);
            for (var frame = new Frame(); source.Read(frame);)
            {
                writer.Write(frame);
            }

            writer.Flush();
            return ExitCode.Done;
        });
        return command;
    }
}
