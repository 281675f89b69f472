using System.CommandLine;
using System.Text;
using DbcGate.Compiler;
using DbcGate.Compiler.Source;
using DbcGate.Dbc;

namespace DbcGate.Cli.Compiling;

/// <summary>INPUT -o DIR [--namespace N], for the commands that write C#.</summary>
internal sealed class SourceOptions
{
    private readonly Argument<string> _input = Inputs.Argument();
    private readonly Option<string> _folder =
        new("--output", "-o") { Description = "The folder to write to.", HelpName = "DIR", Required = true };
    private readonly Option<string> _space = new("--namespace")
    {
        Description = "The namespace of the C#.",
        HelpName = "N",
        DefaultValueFactory = _ => TableSource.DefaultNamespace,
    };

    /// <summary>Adds the argument and options to <paramref name="command"/>.</summary>
    public SourceOptions(Command command)
    {
        command.Add(_input);
        command.Add(_folder);
        command.Add(_space);
    }

    public static bool IsGenerated(string path) => TextFile.Read(path).StartsWith(SourceWriter.Mark, StringComparison.Ordinal);

    /// <summary>Writes all the files, unless one would replace a file of the user's own. Returns their paths.</summary>
    public static List<string> Write(string folder, IReadOnlyList<SourceFile> files)
    {
        var paths = files.Select(file => Path.Combine(folder, file.Path)).ToList();
        if (paths.Find(path => File.Exists(path) && new FileInfo(path).Length > 0 && !IsGenerated(path)) is { } foreign)
        {
            throw InputException.At(foreign, GatewayCode.NotOurs,
                "dbcgate did not write this file, so it does not replace it; move it, or choose another folder");
        }

        foreach (var (path, file) in paths.Zip(files))
        {
            WholeFile.Write(path, Encoding.UTF8.GetBytes(file.Text));
        }

        return paths;
    }

    public (GatewayInput Input, string Folder, string Namespace) Read(ParseResult parsed, Terminal terminal)
    {
        var (folder, space) = (parsed.GetRequiredValue(_folder), parsed.GetRequiredValue(_space));
        if (!NameScope.IsNamespace(space))
        {
            throw new UsageException(Printable.Line($"'{space}' is no C# namespace; write one such as My.Firmware"));
        }

        if (folder.Length == 0 || File.Exists(folder))
        {
            throw InputException.At(folder, GatewayCode.NotOurs, "-o needs a folder, and this is none");
        }

        var input = Inputs.Load(parsed.GetRequiredValue(_input), terminal);
        return input.Plan.Messages.Count > 0
            ? (input, folder, space)
            : throw InputException.At(
                input.DbcPath, GatewayCode.NothingChosen, "the DBC has no usable message, so there is nothing to write");
    }
}
