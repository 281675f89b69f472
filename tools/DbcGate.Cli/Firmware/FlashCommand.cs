using System.CommandLine;
using DbcGate.Compiler.Firmware;
using DbcGate.Dbc;

namespace DbcGate.Cli.Firmware;

internal static class FlashCommand
{
    public static Command Create(Terminal terminal)
    {
        var gateway = ImageCommand.GatewayArgument();
        var port = new Option<string>("--port") { Description = "The board's serial port, such as /dev/ttyUSB0 or COM3.", HelpName = "P", Required = true };
        var dryRun = new Option<bool>("--dry-run") { Description = "Print the commands and run none." };
        var keepRuntime = new Option<bool>("--keep-runtime") { Description = "Deploy only the gateway, onto the nanoFramework that the board has." };
        var runtimeVersion = new Option<string?>("--runtime-version") { Description = "Install this nanoFramework version, not the newest.", HelpName = "V" };
        var command = new Command("flash", "Build the firmware and put it on a board, with nanoff.") { gateway, port, dryRun, keepRuntime, runtimeVersion };
        command.SetAction(async (parsed, cancellation) =>
        {
            var (path, serial, version) = (parsed.GetRequiredValue(gateway), parsed.GetRequiredValue(port), parsed.GetValue(runtimeVersion));
            Validate(serial, version, parsed.GetValue(keepRuntime));
            var image = ImageCommand.Load(path, terminal);
            string[][] runtime = parsed.GetValue(keepRuntime) ? [] : [FlashPlan.Runtime(image.Setup, serial, version)];
            var name = Path.GetFileNameWithoutExtension(path) + ".bin";
            if (parsed.GetValue(dryRun))
            {
                terminal.Out.WriteLine(ShellLine("dbcgate", ["image", path, "-o", name]));
                foreach (var arguments in runtime.Append(FlashPlan.Deploy(serial, name)))
                {
                    terminal.Out.WriteLine(ShellLine("nanoff", arguments));
                }

                return ExitCode.Done;
            }

            // The image is built first, so that a failed build leaves the board as it was.
            var nanoff = ExternalTool.Nanoff();
            using var work = new WorkFolder();
            await ImageCommand.WriteAsync(image, work.PathOf(name), terminal, cancellation);
            foreach (var arguments in runtime.Append(FlashPlan.Deploy(serial, work.PathOf(name))))
            {
                await RunAsync(nanoff, arguments, serial, terminal, cancellation);
            }

            terminal.Out.WriteLine($"Flashed {image.Setup.Board.Name} on {serial}");
            return ExitCode.Done;
        });
        return command;
    }

    private static void Validate(string port, string? version, bool keepRuntime)
    {
        if (port is "" or ['-', ..])
        {
            throw new UsageException("--port needs a serial port, such as /dev/ttyUSB0 or COM3; 'nanoff --listports' shows them");
        }

        if (version is not null && (keepRuntime || !Version.TryParse(version, out _)))
        {
            throw new UsageException(keepRuntime
                ? "--keep-runtime and --runtime-version exclude each other"
                : "--runtime-version needs a version number, as 'nanoff --listtargets' shows them");
        }
    }

    private static async Task RunAsync(ExternalTool nanoff, string[] arguments, string port, Terminal terminal, CancellationToken cancellation)
    {
        terminal.Error.WriteLine(ShellLine("nanoff", arguments));
        var exitCode = await nanoff.RunAsync(arguments, Environment.CurrentDirectory, terminal.Error.WriteLine, cancellation);
        if (exitCode != 0)
        {
            throw new InputException($"dbcgate: error: nanoff failed with exit code {exitCode}. Check that the board is on {port}, that no other program "
                + "has the port open, and that you may use it. If the runtime is installed and the board was still starting, repeat with --keep-runtime.");
        }
    }

    /// <summary>A line that can be pasted into this system's shell.</summary>
    private static string ShellLine(string program, string[] arguments) => string.Join(' ', arguments.Select(Quote).Prepend(program));

    private static string Quote(string argument) =>
        argument.All(c => char.IsLetterOrDigit(c) || "-_./:".Contains(c) || (c == '\\' && OperatingSystem.IsWindows())) ? argument
        : OperatingSystem.IsWindows() ? $"\"{argument}\""
        : $"'{argument.Replace("'", "'\\''")}'";
}
