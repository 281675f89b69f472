using System.CommandLine;

namespace DbcGate.Cli.Coding;

internal static class EncodeCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("encode", "Make a frame from signal values, and print it as cansend takes it.");
        var frame = new FrameArguments(command);
        command.SetAction(parsed =>
        {
            terminal.Out.WriteLine(frame.Encode(parsed, terminal));
            return ExitCode.Done;
        });
        return command;
    }
}
