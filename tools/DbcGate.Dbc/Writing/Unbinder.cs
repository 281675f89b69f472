using DbcGate.Dbc.Syntax;

namespace DbcGate.Dbc.Writing;

/// <summary>Turns the model back into statements, object by object. <see cref="Arrangement"/> then gathers them by kind.</summary>
internal sealed partial class Unbinder(Database database)
{
    private readonly List<Statement> statements = [];
    private readonly WrittenNames names = new(database);
    private readonly SortedSet<AttributeTarget> kindsWithLongNames = [];

    public static List<Statement> Statements(Database database)
    {
        var unbinder = new Unbinder(database);
        unbinder.AddAll();
        return unbinder.statements;
    }

    private void AddAll()
    {
        Add(new VersionStatement(database.Version), database);
        Add(new NewSymbolsStatement(database.NewSymbols), database);
        Add(new BitTimingStatement(database.BitTiming), database);
        Add(new NodesStatement([.. database.Nodes.Select(node => (names[node], node.Position))]), database);

        // Stray marks that close a text or a comment go first, where they can close nothing.
        var unknown = database.Kept.Where(statement => statement.Keyword == Keyword.Unknown)
            .ToLookup(statement => statement.ToText() is var text
                && (text.AsSpan().Count('"') % 2 == 1 || text.Contains("*/", StringComparison.Ordinal)));
        statements.AddRange(unknown[true]);
        AddDetails(database, Target.Network, database.Comment, database.Attributes);
        database.NodeList.ForEach(AddDetails);

        // Before the first message, signals that have none cannot fall to one.
        statements.AddRange(database.Kept.Where(statement => statement.Keyword is Keyword.Message or Keyword.Signal));
        foreach (var message in database.AllMessages)
        {
            AddMessage(message);
        }

        database.VariableList.ForEach(AddVariable);
        AddTables();
        AddDefinitions();
        foreach (var relation in database.Relations)
        {
            var target = names.TargetOf(relation.Target) with { Kind = relation.Attributes.Target, Node = names[relation.Node] };
            AddDetails(relation, target, comment: null, relation.Attributes);
        }

        statements.AddRange(
            database.Kept.Where(statement => statement.Keyword is not (Keyword.Message or Keyword.Signal or Keyword.Unknown)));
        statements.AddRange(unknown[false]);
    }

    private void AddVariable(EnvironmentVariable item)
    {
        // Vector's tools write text and data variables as integers, and tell them apart by the access code and by ENVVAR_DATA_.
        var type = item.Type == EnvironmentVariableType.Float ? 1 : 0;
        var access = (int)item.Access + (item.Type == EnvironmentVariableType.String ? VariableStatement.TextFlag : 0);
        var range = new ValueRange(item.Minimum, item.Maximum);
        Add(new VariableStatement(names[item], type, range, item.Unit, item.InitialValue, item.Id, access, names.Nodes(item.Nodes)), item);
        AddDetails(item);
        if (item.Type == EnvironmentVariableType.Data)
        {
            Add(new VariableDataStatement(names.TargetOf(item), item.DataSize), item);
        }

        if (item.Labels.Count > 0)
        {
            Add(new LabelsStatement(names.TargetOf(item), item.Labels), item);
        }
    }

    private void AddTables()
    {
        foreach (var table in database.ValueTables)
        {
            Add(new ValueTableStatement(table.Name, table.Labels), database, table.Name);
        }

        foreach (var table in database.GlobalLabels)
        {
            Add(new LabelsStatement(new Target(AttributeTarget.Signal, LabelsStatement.EveryMessage, table.Name), table.Labels), database,
                table.Name);
        }

        statements.AddRange(database.SignalTypes.Select(type => type.Statement));
    }

    private void AddDefinitions()
    {
        var longNames = kindsWithLongNames
            .Select(kind => new AttributeDefinition(Names.LongNameAttribute(kind)!, kind, AttributeType.String) { Default = "" })
            .Where(definition => database.FindAttributeDefinition(definition.Name, definition.Target) is null);
        var defaults = new HashSet<(Keyword, string)>();
        foreach (var definition in database.AttributeDefinitions.Concat(longNames))
        {
            Add(new DefinitionStatement(definition), database, definition.Name);
            var keyword = definition.Target >= AttributeTarget.NodeMessage ? Keyword.RelationDefault : Keyword.Default;
            if (definition.Default is { } value && defaults.Add((keyword, definition.Name)))
            {
                // A choice is written by its name here, and by its index everywhere else.
                Add(new DefaultStatement(keyword, definition.Name, value.Text is { } text ? text : value), database, definition.Name);
            }
        }
    }

    private void AddDetails(DbcObject item)
    {
        AddDetails(item, names.TargetOf(item), item.Comment, item.OwnAttributes);
        if (names[item] != item.Name && Names.LongNameAttribute(item.Kind) is { } attribute)
        {
            kindsWithLongNames.Add(item.Kind);
            Add(new AttributeStatement(attribute, names.TargetOf(item), item.Name), item, attribute);
        }
    }

    private void AddDetails(object owner, Target target, string? comment, AttributeSet? attributes)
    {
        if (comment is not null)
        {
            Add(new CommentStatement(target, comment), owner);
        }

        foreach (var entry in attributes ?? Enumerable.Empty<AttributeEntry>())
        {
            Add(new AttributeStatement(entry.Name, target, entry.Value), owner, entry.Name);
        }
    }

    private void Add(Statement statement, object? owner, string? name = null)
    {
        statement.Remarks = owner is null ? null : database.Source.RemarksOf(owner, statement.Keyword, name);
        statements.Add(statement);
    }
}
