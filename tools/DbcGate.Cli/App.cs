using System.CommandLine;
using DbcGate.Dbc;

namespace DbcGate.Cli;

/// <summary>The command line: picks the command, and turns each failure into one message and an exit code.</summary>
internal static class App
{
    public static RootCommand CreateRoot(Terminal terminal, Databases.DbcOptions dbcOptions, string? wanted = null)
    {
        var root = new RootCommand("Turns a DBC file into CAN-to-MQTT gateway firmware, and works with DBC files and recordings.\n"
            + "Try 'dbcgate demo' first; 'dbcgate COMMAND --help' explains a command.");
        foreach (var command in CommandList.Create(terminal, wanted))
        {
            dbcOptions.AddTo(command);
            root.Subcommands.Add(command);
        }

        return root;
    }

    public static async Task<int> RunAsync(string[] args, Terminal terminal, CancellationToken cancellation = default)
    {
        var dbcOptions = new Databases.DbcOptions(terminal);
        var root = CreateRoot(terminal, dbcOptions, args is [var first, ..] ? first : null);
        args = args switch
        {
            [] => ["--help"],
            ["help", .. var topic] => [.. topic, "--help"],
            _ => args,
        };

        // Without response files, an argument that starts with @ is just an argument.
        var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        try
        {
            if (UsageMistakes.Find(parsed) is { } mistake)
            {
                throw new UsageException(Printable.Line(mistake));
            }

            terminal.Reading = parsed.Action is { ClearsParseErrors: true } ? terminal.Reading : dbcOptions.Read(parsed);
            var configuration = new InvocationConfiguration
            {
                Output = terminal.Out,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = TimeSpan.FromSeconds(3),
            };
            return await parsed.InvokeAsync(configuration, cancellation);
        }
        catch (UsageException usage)
        {
            var command = parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name + " ";
            var sentence = usage.Message.EndsWith('?') ? usage.Message : usage.Message.TrimEnd('.') + ".";
            terminal.Error.WriteLine($"dbcgate: {sentence} See 'dbcgate {command}--help'.");
            return ExitCode.BadUsage;
        }
        catch (InputException input)
        {
            terminal.Error.WriteLine(input.Message);
            return ExitCode.BadInput;
        }
        catch (OperationCanceledException)
        {
            return ExitCode.Done;
        }
        catch (Exception failure)
            when (failure is IOException or UnauthorizedAccessException or InvalidDataException or Codec.TableException)
        {
            terminal.Error.WriteLine($"dbcgate: error: {failure.Message}");
            return ExitCode.BadInput;
        }
        catch (Exception bug)
        {
            terminal.Error.WriteLine($"dbcgate: internal error: {bug.GetType().Name}: {bug.Message}");
            terminal.Error.WriteLine(Environment.GetEnvironmentVariable("DBCGATE_DEBUG") is null
                ? "This is a fault in dbcgate. Set DBCGATE_DEBUG=1 for details to put in a report."
                : bug.ToString());
            return ExitCode.BadInput;
        }
    }
}
