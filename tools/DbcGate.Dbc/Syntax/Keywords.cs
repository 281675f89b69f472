namespace DbcGate.Dbc.Syntax;

/// <summary>The words that begin statements.</summary>
internal static class Keywords
{
    /// <summary>Stands where a node must be named and there is none.</summary>
    public const string NoNode = "Vector__XXX";

    /// <summary>What Vector's tools list under <c>NS_</c>.</summary>
    public static string[] UsualSymbols =>
    [
        "NS_DESC_", "CM_", "BA_DEF_", "BA_", "VAL_", "CAT_DEF_", "CAT_", "FILTER", "BA_DEF_DEF_", "EV_DATA_", "ENVVAR_DATA_", "SGTYPE_",
        "SGTYPE_VAL_", "BA_DEF_SGTYPE_", "BA_SGTYPE_", "SIG_TYPE_REF_", "VAL_TABLE_", "SIG_GROUP_", "SIG_VALTYPE_", "SIGTYPE_VALTYPE_",
        "BO_TX_BU_", "BA_DEF_REL_", "BA_REL_", "BA_DEF_DEF_REL_", "BU_SG_REL_", "BU_EV_REL_", "BU_BO_REL_", "SG_MUL_VAL_",
    ];

    public static Keyword Of(ReadOnlySpan<char> word) => word switch
    {
        "SG_" => Keyword.Signal,
        "BA_" => Keyword.Attribute,
        "VAL_" => Keyword.Labels,
        "BO_" => Keyword.Message,
        "CM_" => Keyword.Comment,
        "VERSION" => Keyword.Version,
        "NS_" => Keyword.NewSymbols,
        "BS_" => Keyword.BitTiming,
        "BU_" => Keyword.Nodes,
        "VAL_TABLE_" => Keyword.ValueTable,
        "BO_TX_BU_" => Keyword.Senders,
        "EV_" => Keyword.Variable,
        "ENVVAR_DATA_" => Keyword.VariableData,
        "SGTYPE_" => Keyword.SignalType,
        "BA_DEF_" => Keyword.Definition,
        "BA_DEF_REL_" => Keyword.RelationDefinition,
        "BA_DEF_DEF_" => Keyword.Default,
        "BA_DEF_DEF_REL_" => Keyword.RelationDefault,
        "BA_REL_" => Keyword.RelationAttribute,
        "SIG_TYPE_REF_" => Keyword.SignalTypeReference,
        "SIG_GROUP_" => Keyword.SignalGroup,
        "SIG_VALTYPE_" => Keyword.ValueKind,
        "SG_MUL_VAL_" => Keyword.SwitchRanges,
        "NS_DESC_" or "CAT_DEF_" or "CAT_" or "FILTER" or "EV_DATA_" or "SGTYPE_VAL_" or "BA_DEF_SGTYPE_" or "BA_SGTYPE_"
            or "SIGTYPE_VALTYPE_" => Keyword.Obsolete,
        _ => Keyword.Unknown,
    };
}
