using System.CommandLine;
using DbcGate.Dbc;
using DbcGate.Dbc.Reports;

namespace DbcGate.Cli.Databases;

internal static class ExportCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = DbcFiles.Argument();
        var output = new Option<string>("--output", "-o")
        {
            Description = "The file to write. Without it, standard output.",
            HelpName = "OUT",
        };
        var command = new Command("export", "Print all that a DBC file says as JSON.") { file, output };
        command.SetAction(parsed =>
        {
            var (path, target) = (parsed.GetRequiredValue(file), parsed.GetValue(output));
            var database = DbcFiles.Load(path, terminal);
            if (target is null or "-")
            {
                JsonExport.Write(database, terminal.Output);
            }
            else if (target.Length > 0 && Path.GetFullPath(target) == Path.GetFullPath(path))
            {
                throw new UsageException("The output would replace the DBC file; name another");
            }
            else
            {
                WholeFile.Write(target, stream => JsonExport.Write(database, stream));
            }

            return ExitCode.Done;
        });
        return command;
    }
}
