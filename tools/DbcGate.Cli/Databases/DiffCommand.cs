using System.CommandLine;
using System.Text.Json;
using DbcGate.Dbc.Reports;

namespace DbcGate.Cli.Databases;

internal static class DiffCommand
{
    public static Command Create(Terminal terminal)
    {
        var before = DbcFiles.Argument("A", "The older DBC file.");
        var after = DbcFiles.Argument("B", "The newer DBC file.");
        var json = new Option<bool>("--json") { Description = "Print the changes as a JSON array." };
        var exitCode = new Option<bool>("--exit-code") { Description = "Exit with 1 if anything changed." };
        var command = new Command("diff", "List what changed in meaning between two DBC files.") { before, after, json, exitCode };
        command.SetAction(parsed =>
        {
            var changes = Comparison.Of(
                DbcFiles.Load(parsed.GetRequiredValue(before), terminal), DbcFiles.Load(parsed.GetRequiredValue(after), terminal));
            if (parsed.GetValue(json))
            {
                WriteJson(changes, terminal.Output);
            }
            else if (changes.Count == 0)
            {
                terminal.Error.WriteLine("The two files mean the same.");
            }
            else
            {
                using var output = DbcFiles.BufferedOut(terminal);
                changes.ForEach(output.WriteLine);
            }

            return changes.Count > 0 && parsed.GetValue(exitCode) ? ExitCode.BadInput : ExitCode.Done;
        });
        return command;
    }

    private static void WriteJson(List<Change> changes, Stream output)
    {
        using var json = new Utf8JsonWriter(output, JsonExport.Options);
        json.WriteStartArray();
        foreach (var change in changes)
        {
            json.WriteStartObject();
            json.WriteString("change", change.Kind);
            json.WriteString("subject", change.Subject);
            json.WriteString("name", change.Name);
            json.WriteString("property", change.Property);
            json.WriteString("before", change.Before);
            json.WriteString("after", change.After);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.Flush();
        output.WriteByte((byte)'\n');
    }
}
