using DbcGate.Dbc.Lint;

namespace DbcGate.Dbc.Reports;

/// <summary>Finds what changed in meaning. A renamed message is known by its identifier, and a renamed signal by its bits.</summary>
internal sealed class Comparison
{
    // These have facts of their own.
    private static readonly string[] Interpreted = [UsualAttributes.CycleTime, UsualAttributes.StartValue, UsualAttributes.BitRate];

    private readonly List<Change> changes = [];
    private readonly Dictionary<object, object> successors = new(ReferenceEqualityComparer.Instance);

    public static List<Change> Of(Database before, Database after)
    {
        var comparison = new Comparison();
        comparison.Compare(before, after);
        return comparison.changes;
    }

    private void Compare(Database a, Database b)
    {
        CompareFacts("network", "", a, b);
        Compare("node", a.Nodes, b.Nodes, node => node.Name);
        Compare("message", a.Messages, b.Messages, message => message.Name, message => (message.Key, message.Name), message => message.Name,
            message => message.Key);
        Compare("independent signal", a.IndependentSignals?.Signals ?? [], b.IndependentSignals?.Signals ?? [], signal => signal.Name);
        Compare("value table", a.ValueTables, b.ValueTables, table => table.Name);
        Compare("global labels", a.GlobalLabels, b.GlobalLabels, table => table.Name);
        Compare("environment variable", a.EnvironmentVariables, b.EnvironmentVariables, variable => variable.Name);
        Compare("signal type", a.SignalTypes, b.SignalTypes, type => type.Name);
        Compare("attribute definition", a.AttributeDefinitions, b.AttributeDefinitions,
            definition => $"{definition.Name} ({definition.Target.KindText()})");
        Compare("relation", a.Relations, b.Relations, NameOf, relation => (Successor(relation.Node), Successor(relation.Target)));
        Compare("unread statement", a.UnknownStatements, b.UnknownStatements, statement => statement.Text);
    }

    /// <summary>Pairs the objects by each key in turn, or by name if there is none, and lists how they differ.</summary>
    private void Compare<T>(
        string subject, IReadOnlyList<T> before, IReadOnlyList<T> after, Func<T, string> nameOf, params Func<T, object>[] keys)
        where T : class
    {
        var predecessors = new Dictionary<T, T>(ReferenceEqualityComparer.Instance);
        foreach (var key in keys.DefaultIfEmpty(nameOf))
        {
            var waiting = before.Where(item => !successors.ContainsKey(item)).GroupBy(key)
                .ToDictionary(group => group.Key, group => new Queue<T>(group));
            foreach (var item in after.Where(item => !predecessors.ContainsKey(item)))
            {
                if (waiting.TryGetValue(key(item), out var queue) && queue.TryDequeue(out var old))
                {
                    (predecessors[item], successors[old]) = (old, item);
                }
            }
        }

        changes.AddRange(before.Where(item => !successors.ContainsKey(item))
            .Select(item => new Change("removed", subject, nameOf(item), null, Facts.Summary(item), null)));
        foreach (var item in after)
        {
            if (predecessors.TryGetValue(item, out var old))
            {
                CompareFacts(subject, nameOf(item), old, item);
            }
            else
            {
                changes.Add(new Change("added", subject, nameOf(item), null, null, Facts.Summary(item)));
            }
        }
    }

    private void CompareFacts(string subject, string name, object a, object b)
    {
        var (before, after) =
            (Facts.Of(a).ToLookup(fact => fact.Name, fact => fact.Value), Facts.Of(b).ToLookup(fact => fact.Name, fact => fact.Value));
        foreach (var property in before.Concat(after).Select(fact => fact.Key).Distinct())
        {
            Note(property, before[property].LastOrDefault(), after[property].LastOrDefault());
        }

        if (AttributesOf(a) is { } first && AttributesOf(b) is { } second)
        {
            foreach (var attribute in first.Concat(second).Select(entry => entry.Name).Distinct().Except(Interpreted))
            {
                Note($"attribute {attribute}", Facts.Of(first[attribute]), Facts.Of(second[attribute]));
            }
        }

        if (a is Signal oldSignal && b is Signal newSignal)
        {
            Note("present when", ConditionsOf(oldSignal), ConditionsOf(newSignal));
        }

        if (a is Message oldMessage && b is Message message)
        {
            Compare("signal", oldMessage.Signals, message.Signals, signal => $"{message}.{signal}", signal => (signal.Name, BitsOf(signal)),
                signal => signal.Name, BitsOf);
        }

        void Note(string property, string? old, string? current)
        {
            if (old != current)
            {
                changes.Add(new Change("changed", subject, name, property, old, current));
            }
        }
    }

    private static object BitsOf(Signal signal) =>
        (signal.StartBit, signal.Length, signal.ByteOrder,
            string.Join(';', signal.Conditions.Select(condition => string.Join(',', condition.Ranges))));

    private static AttributeSet? AttributesOf(object item) =>
        (item as DbcObject)?.Attributes ?? (item as Database)?.Attributes ?? (item as Relation)?.Attributes;

    private static string NameOf(Relation relation) =>
        $"{relation.Node} to {(relation.Target is Signal signal ? $"{signal.Message}." : "")}{relation.Target}";

    private object Successor(object item) => successors.GetValueOrDefault(item, item);

    // A switch goes by its new name, so that renaming it is one change and not one for each of its signals.
    private string? ConditionsOf(Signal signal) => signal.Conditions.Count == 0
        ? null
        : string.Join(" and ", signal.Conditions.Select(condition => $"{condition with { Switch = (Signal)Successor(condition.Switch) }}")
            .Order(StringComparer.Ordinal));
}
