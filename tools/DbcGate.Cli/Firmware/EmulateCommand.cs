using System.CommandLine;
using DbcGate.Cli.Recordings;
using DbcGate.Compiler.Emulation;
using DbcGate.Compiler.Firmware;
using DbcGate.Dbc;

namespace DbcGate.Cli.Firmware;

internal static class EmulateCommand
{
    public static Command Create(Terminal terminal)
    {
        var input = Inputs.Argument();
        var replay = new Option<string?>("--replay")
        {
            Description = "A recording. Without it, made-up frames that take every signal of every page to its extremes.",
            HelpName = "TRACE",
        };
        var command = new Command("emulate", "Run the firmware on nanoCLR, and report any difference from the desktop.") { input, replay };
        command.SetInterruptibleAction("the comparison is unfinished", async (parsed, cancellation) =>
        {
            var path = parsed.GetRequiredValue(input);
            var trace = parsed.GetValue(replay);
            var plan = Inputs.Load(path, terminal).Plan;
            var frames = trace is null ? ProbeFrames.Of(plan) : Read(trace, terminal);
            if (frames.Count is 0 or > Replays.MaxFrames)
            {
                throw new InputException($"{trace ?? path}: error: " + (frames.Count == 0
                    ? "there are no frames to replay."
                    : $"the emulator takes at most {Replays.MaxFrames} frames; replay a part, "
                        + $"as 'dbcgate convert TRACE | head -n {Replays.MaxFrames}' gives it."));
            }

            var emulator = new Emulator();
            if (terminal.ErrorIsTerminal)
            {
                terminal.Error.WriteLine($"Building the firmware and replaying {frames.Count} frames on nanoCLR...");
            }

            var comparisons = await Replays.CompareAsync(emulator, [new ReplayJob(plan, frames)], cancellation);
            return Report(comparisons[0], frames.Count, terminal);
        });
        return command;
    }

    private static List<ReplayFrame> Read(string trace, Terminal terminal)
    {
        using var source = Sources.OpenRecording(trace, terminal, progress: false);
        return ReplayFrame.Read(source);
    }

    private static int Report(Comparison comparison, int frames, Terminal terminal)
    {
        if (comparison.DecodedFrames == 0)
        {
            terminal.Error.WriteLine("dbcgate: warning: no frame belongs to a chosen message, so no value was compared.");
        }

        foreach (var difference in comparison.Differences)
        {
            terminal.Out.WriteLine(difference);
        }

        terminal.Out.WriteLine(
            $"{frames} frames, {comparison.DecodedFrames} decoded, {comparison.Values} values, {comparison.GatewayBytes} bytes published");
        terminal.Out.WriteLine(comparison.DifferenceCount switch
        {
            0 => "No difference between nanoCLR and the desktop.",
            1 => "1 difference between nanoCLR and the desktop. It is a fault in dbcgate or nanoCLR: please report it.",
            var count => $"{count} differences between nanoCLR and the desktop. They are faults in dbcgate or nanoCLR: please report them.",
        });
        return comparison.DifferenceCount == 0 ? ExitCode.Done : ExitCode.BadInput;
    }
}
