using System.CommandLine;
using DbcGate.Compiler;
using DbcGate.Dbc;

namespace DbcGate.Cli;

/// <summary>The INPUT argument that most commands share.</summary>
internal static class Inputs
{
    // Some public DBC files have hundreds of faults, which would bury the command's own output.
    private const int MaxShown = 50;

    public static Argument<string> Argument() => new("INPUT") { Description = "A DBC file (every message), or a gateway file (.toml)." };

    /// <summary>Loads INPUT and prints its diagnostics, also when it turns out to be unusable.</summary>
    public static GatewayInput Load(string path, Terminal terminal)
    {
        var diagnostics = new List<Diagnostic>();
        try
        {
            return GatewayInput.Load(path, diagnostics);
        }
        finally
        {
            foreach (var file in diagnostics.GroupBy(diagnostic => diagnostic.Position.File))
            {
                foreach (var diagnostic in file.OrderByDescending(one => one.Severity == Severity.Error).Take(MaxShown).OrderBy(one => one.Position.Line))
                {
                    terminal.Error.WriteLine(diagnostic);
                }

                if (file.Count() > MaxShown)
                {
                    terminal.Error.WriteLine($"{file.Key}: {file.Count() - MaxShown} more findings; 'dbcgate check' lists all of a DBC file's.");
                }
            }
        }
    }
}
