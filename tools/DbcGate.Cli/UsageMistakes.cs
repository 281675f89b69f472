using System.CommandLine;
using System.CommandLine.Parsing;
using DbcGate.Dbc;

namespace DbcGate.Cli;

/// <summary>
/// Says what is wrong with a command line. The parser's own messages name the wrong word, or none, after a slip of the finger.
/// </summary>
internal static class UsageMistakes
{
    /// <summary>The first mistake, or null.</summary>
    public static string? Find(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var root = parsed.RootCommandResult.Command;
        if (parsed.Tokens is [{ Type: TokenType.Argument, Value: var first }, ..])
        {
            return first.StartsWith('-') ? NoSuchOption(first, root, root) : NoSuchCommand(first, root);
        }

        // With --help, the parser drops its errors.
        if (parsed.Action is { ClearsParseErrors: true })
        {
            return null;
        }

        // An argument takes in whatever the parser does not know, a mistyped option too. After --, that is meant.
        var arguments = parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens);
        var loose = arguments.Select(token => token.Value).Concat(parsed.UnmatchedTokens).ToHashSet();
        var words = parsed.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash).Select(token => token.Value);
        if (words.FirstOrDefault(word => word is ['-', _, ..] && loose.Contains(word) && !File.Exists(word)) is { } option)
        {
            return NoSuchOption(option, command, root);
        }

        return parsed switch
        {
            { UnmatchedTokens: [var extra, ..] } => $"'{extra}' is one argument too many",
            { Errors: [{ SymbolResult: ArgumentResult { Tokens: [], Parent: CommandResult, Argument: var missing } }, ..] } =>
                $"{missing.Name} is missing. {missing.Description}",
            { Errors: [var error, ..] } => error.Message,
            _ => null,
        };
    }

    private static string NoSuchCommand(string word, Command root) => $"There is no command '{word}'" + (Path.HasExtension(word)
        ? $"; a command comes first, as in 'dbcgate {(word.EndsWith(".dbc", StringComparison.OrdinalIgnoreCase) ? "show" : "run")} FILE'"
        : Nearest.Hint(word, root.Subcommands.Select(command => command.Name)));

    private static string NoSuchOption(string word, Command command, Command root)
    {
        var name = word.Split('=')[0];
        var known = command.Options.Concat(root.Options.Where(option => option.Recursive))
            .SelectMany(option => option.Aliases.Prepend(option.Name)).Where(alias => alias.StartsWith("--", StringComparison.Ordinal));

        // The dashes would count as two letters in common.
        return Nearest.Of(name.TrimStart('-'), known.Select(alias => alias[2..])) switch
        {
            null => $"There is no option '{name}'",
            var near when $"--{near}" == name => $"The option '{name}' takes no value",
            var near => $"There is no option '{name}'; did you mean '--{near}'?",
        };
    }
}
