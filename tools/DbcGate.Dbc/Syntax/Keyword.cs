namespace DbcGate.Dbc.Syntax;

/// <summary>The kinds of statement, in the order in which Vector's format has them.</summary>
internal enum Keyword
{
    Unknown,
    Version,
    NewSymbols,
    BitTiming,
    Nodes,
    ValueTable,
    Message,
    Signal,
    Senders,
    Variable,
    VariableData,
    SignalType,
    Comment,
    Definition,
    RelationDefinition,
    Default,
    RelationDefault,
    Attribute,
    RelationAttribute,
    Labels,

    /// <summary>Named in the format's list of symbols, but with no published grammar: kept as text.</summary>
    Obsolete,
    SignalTypeReference,
    SignalGroup,
    ValueKind,
    SwitchRanges,
}
