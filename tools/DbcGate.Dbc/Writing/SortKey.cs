using DbcGate.Dbc.Syntax;

namespace DbcGate.Dbc.Writing;

/// <summary>A statement's place among those of its kind in a sorted file. What cannot be read comes first, in its old order.</summary>
internal sealed record SortKey(int Group, uint MessageId = 0, string Name = "", string Detail = "") : IComparable<SortKey>
{
    public static SortKey Of(Statement statement) => statement switch
    {
        MessageStatement message => new(1, Flagged(message.Id)),
        ValueTableStatement table => new(1, Name: table.Name),
        VariableStatement variable => new(1, Name: variable.Name),
        SignalTypeStatement type => new(1, Name: type.Name),
        DefinitionStatement { Definition: var definition } => new(1 + (int)definition.Target, Name: definition.Name),
        DefaultStatement value => new(1, Name: value.Name),
        TargetedStatement { Target: var target } => new(1 + (int)target.Kind, Flagged(target.MessageId), target.Name, statement switch
        {
            AttributeStatement attribute => $"{target.Node} {attribute.Name}",
            SignalGroupStatement group => group.Name,
            _ => "",
        }),
        _ => new(0),
    };

    public int CompareTo(SortKey? other) =>
        (Group, MessageId, string.CompareOrdinal(Name, other!.Name), string.CompareOrdinal(Detail, other.Detail))
            .CompareTo((other.Group, other.MessageId, 0, 0));

    private static uint Flagged(uint id) => id > Message.MaxStandardId ? id | MessageStatement.ExtendedFlag : id;
}
