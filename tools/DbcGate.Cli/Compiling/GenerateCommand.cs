using System.CommandLine;
using DbcGate.Compiler.Source;
using DbcGate.Dbc;

namespace DbcGate.Cli.Compiling;

internal static class GenerateCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("generate", "Write typed C# classes that decode and encode the chosen messages.");
        var options = new SourceOptions(command);
        var range = new Option<string[]>("--range")
        {
            Description = "Let one message's class serve a range of identifiers, as in Module=0x200-0x20F. May be repeated.",
            HelpName = "MESSAGE=FIRST-LAST",
        };
        command.Add(range);
        command.SetAction(parsed =>
        {
            var ranges = (parsed.GetValue(range) ?? []).Select(text => IdRange.Parse(text) ?? throw new UsageException(
                Printable.Line($"'{text}' is no range such as Module=0x200-0x20F, of 1 to {IdRange.MaxCount} identifiers"))).ToList();
            var (input, folder, space) = options.Read(parsed, terminal);
            var source = new TypedSource(input, ranges);
            var path = SourceOptions.Write(folder, [source.Write(space)])[0];
            if (source.SizeWarning() is { } text)
            {
                terminal.Error.WriteLine(new Diagnostic(Severity.Warning, "DBC361", text, new SourcePosition(input.Path, 0, 0)));
            }

            terminal.Out.WriteLine(Printable.Line(
                $"Wrote {path}. Messages: {source.Messages.Count}, signals: {source.Messages.Sum(typed => typed.Signals.Count)}"));
            return ExitCode.Done;
        });
        return command;
    }
}
