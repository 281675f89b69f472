using System.Text.RegularExpressions;
using DbcGate.Dbc.Syntax;

namespace DbcGate.Dbc;

/// <summary>A broken statement that keeps a signal from being decoded. It follows the signal through renaming and saving.</summary>
internal sealed partial record Obstacle(Keyword Keyword, string Text, Diagnostic Fault)
{
    public static void Add(Signal signal, Statement statement, Diagnostic fault) =>
        (signal.Obstacles ??= []).Add(new Obstacle(statement.Keyword, statement.ToText(), fault));

    /// <summary>The signal that a statement seems to be about.</summary>
    public static Target? TargetOf(string text) =>
        Head().Match(text) is { Success: true } head && uint.TryParse(head.Groups["id"].ValueSpan, out var id)
        ? new Target(AttributeTarget.Signal, id, head.Groups["name"].Value)
        : null;

    /// <summary>The statement, as broken as it was, for the signal's present identifier and name.</summary>
    public UnreadStatement For(Target target) =>
        new(Keyword, Head().Replace(Text, head => $"{head.Groups["keyword"]}{target.MessageId}{head.Groups["gap"]}{target.Name}"));

    [GeneratedRegex("""^(?<keyword>(?>[A-Z_]+[^0-9]*))(?<id>(?>[0-9]+))(?<gap>(?>[\s:;,"|@]+))(?<name>[^\s:;,"|@]+)""")]
    private static partial Regex Head();
}
