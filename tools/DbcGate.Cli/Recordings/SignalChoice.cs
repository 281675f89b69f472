using System.IO.Enumeration;
using DbcGate.Compiler;
using DbcGate.Dbc;
using DbcGate.Dbc.Tables;

namespace DbcGate.Cli.Recordings;

/// <summary>Signals named on the command line: <c>Signal</c>, <c>Message.Signal</c> or a whole <c>Message</c>, with * and ?.</summary>
internal static class SignalChoice
{
    /// <summary>Each argument may hold several patterns, with commas between them.</summary>
    public static string[] Patterns(IEnumerable<string>? arguments) =>
        [.. (arguments ?? []).SelectMany(argument => argument.Split(',', StringSplitOptions.TrimEntries))];

    public static List<(Message Message, Signal Signal)> All(IReadOnlyList<GatewayInput> inputs) =>
        [.. inputs.SelectMany(input => input.Plan.Messages)
            .SelectMany(plan => plan.Signals, (plan, signal) => (plan.Message, signal.Signal))];

    /// <summary>The signals in the order of the patterns. A pattern that matches nothing is an error.</summary>
    public static List<(Message Message, Signal Signal)> Find(IReadOnlyList<string> patterns, IReadOnlyList<GatewayInput> inputs)
    {
        var all = All(inputs);
        return [.. patterns.SelectMany(pattern => Match(pattern, all) is { Count: > 0 } found
            ? found
            : throw Missing(pattern, all, inputs)).Distinct()];
    }

    public static TablePlan Narrow(TablePlan plan, IEnumerable<(Message Message, Signal Signal)> chosen)
    {
        var signals = chosen.Select(pair => pair.Signal).ToHashSet();
        var messages = plan.Messages.Select(
            message => message with { Signals = [.. message.Signals.Where(signal => signals.Contains(signal.Signal))] });
        return plan with { Messages = [.. messages.Where(message => message.Signals.Count > 0)] };
    }

    // The closest reading wins: a signal before a message of the same name, and the given case before another.
    private static List<(Message Message, Signal Signal)> Match(string pattern, List<(Message Message, Signal Signal)> all)
    {
        foreach (var ignoreCase in (bool[])[false, true])
        {
            var bySignal = all.FindAll(pair => Fits(pattern.Contains('.') ? $"{pair.Message.Name}.{pair.Signal.Name}" : pair.Signal.Name));
            var found = bySignal.Count > 0 ? bySignal : all.FindAll(pair => Fits(pair.Message.Name));
            if (found.Count > 0)
            {
                return found;
            }

            bool Fits(string name) => FileSystemName.MatchesSimpleExpression(pattern, name, ignoreCase);
        }

        return [];
    }

    private static InputException Missing(string pattern, List<(Message Message, Signal Signal)> all, IReadOnlyList<GatewayInput> inputs)
    {
        var inFiles = inputs.SelectMany(input => input.Database.Messages)
            .SelectMany(message => message.Signals, (message, signal) => (message, signal));
        var names = all.SelectMany(pair => new[] { pair.Signal.Name, pair.Message.Name, $"{pair.Message.Name}.{pair.Signal.Name}" })
            .Distinct();
        var quoted = $"'{Printable.Excerpt(pattern, 80)}'";
        var cause = Match(pattern, [.. inFiles]) switch
        {
            [] => $"no signal or message is named {quoted}{(Nearest.Hint(pattern, names) is { Length: > 0 } hint ? hint : ".")}",
            [{ Message.IsUsable: true, Signal.IsUsable: true }, ..] =>
                $"the gateway file does not choose {quoted}; give its DBC in its place.",
            _ => $"{quoted} cannot be decoded; 'dbcgate check' says why.",
        };
        return new InputException($"{inputs[0].Path}: error {BenchCode.UnknownName}: {cause}");
    }
}
