using System.IO.Enumeration;
using DbcGate.Dbc;

namespace DbcGate.Compiler;

/// <summary>Finds the messages or signals that a name or wildcard of a gateway file means, and reports one that means nothing.</summary>
internal static class NameChoice
{
    public static bool Matches(string pattern, string name) => FileSystemName.MatchesSimpleExpression(pattern, name, ignoreCase: false);

    /// <summary>The usable messages that match, in file order.</summary>
    public static List<Message> Messages(TomlSection section, TomlText pattern, Database database)
    {
        var found = database.Messages.Where(message => Matches(pattern.Text, message.Name)).ToList();
        if (found.Count == 0)
        {
            var advice = OwnerOf(pattern.Text, database) is { } owner
                ? $"; that is a signal of {owner.Name}"
                : Suggest(pattern.Text, database.Messages.Select(message => message.Name));
            section.Error(pattern.Position, GatewayCode.UnknownName, $"the DBC has no message '{pattern.Text}'{advice}");
        }
        else if (!found.Any(message => message.IsUsable))
        {
            section.Error(pattern.Position, GatewayCode.Unusable,
                $"message '{found[0].Name}' cannot be used: {found[0].Fault?.Message} (at {found[0].Position})");
        }

        return found.FindAll(message => message.IsUsable);
    }

    /// <summary>The signals of <paramref name="messages"/> that match, usable or not.</summary>
    public static List<Signal> Signals(TomlSection section, TomlText pattern, IReadOnlyList<Message> messages, Database database)
    {
        var signals = messages.SelectMany(message => message.Signals);
        var found = signals.Where(signal => Matches(pattern.Text, signal.Name)).ToList();
        if (found.Count == 0)
        {
            var advice = OwnerOf(pattern.Text, database) is { } owner
                ? $"; it is in {owner.Name}"
                : database.Messages.Any(message => Matches(pattern.Text, message.Name))
                ? "; that names messages: choose them with 'name', and leave them out with exclude = true"
                : Suggest(pattern.Text, signals.Select(signal => signal.Name));
            var subject = messages is [var only] ? $"{only.Name} has no" : $"none of these {messages.Count} messages has a";
            section.Error(pattern.Position, GatewayCode.UnknownName, $"{subject} signal '{pattern.Text}'{advice}");
        }

        return found;
    }

    /// <summary>The usable signals that match. A wildcard passes over an unusable signal, but naming one is an error.</summary>
    public static List<Signal> UsableSignals(TomlSection section, TomlText pattern, IReadOnlyList<Message> messages, Database database)
    {
        var found = Signals(section, pattern, messages, database);
        var usable = found.FindAll(signal => signal.IsUsable);
        var lost = usable.Count == 0 ? found.FirstOrDefault() : messages
            .Select(message => message.Signals.Where(signal => signal.Name == pattern.Text))
            .FirstOrDefault(named => named.Any() && !named.Any(signal => signal.IsUsable))?.First();
        if (lost is not null)
        {
            section.Error(
                pattern.Position, GatewayCode.Unusable, $"signal '{lost.Name}' cannot be used: {lost.Fault?.Message} (at {lost.Position})");
        }

        return usable;
    }

    private static Message? OwnerOf(string signal, Database database) =>
        database.Messages.FirstOrDefault(message => message.FindSignal(signal) is not null);

    private static string Suggest(string pattern, IEnumerable<string> names) =>
        (names.FirstOrDefault(name => FileSystemName.MatchesSimpleExpression(pattern, name, ignoreCase: true))
            ?? Nearest.Of(pattern, names)) is { } near
            ? $"; did you mean '{near}'?"
            : "; 'dbcgate show' lists the names";
}
