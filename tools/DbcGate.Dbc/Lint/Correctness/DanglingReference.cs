using DbcGate.Dbc.Syntax;

namespace DbcGate.Dbc.Lint;

internal static class DanglingReference
{
    public static Rule Rule { get; } =
        new(Codes.Dangling, "dangling-reference", "A statement is about something that does not exist.", Check);

    private static void Check(Database database, Report report)
    {
        // Reading has already reported those that bear on decoding.
        foreach (var statement in database.Kept.Where(
            statement => statement is not (UnreadStatement or ValueKindStatement or SwitchRangesStatement)))
        {
            report.Warn(statement.Position, $"{Missing(database, statement)}, so this statement is ignored; correct or remove it");
        }

        foreach (var message in database.Messages)
        {
            foreach (var group in message.SignalGroups.Where(group => group.Missing.Count > 0))
            {
                report.Warn(group.Position,
                    $"message '{message}' has no signal '{group.Missing[0]}'; correct it, or remove it from group '{group.Name}'");
            }
        }

        foreach (var type in database.SignalTypes.Where(
            type => type.ValueTable is { } table && !database.ValueTablesByName.ContainsKey(table)))
        {
            report.Warn(type.Position, $"there is no value table '{type.ValueTable}'; correct the name, or add the table");
        }
    }

    private static string Missing(Database database, Statement statement) => statement switch
    {
        DefaultStatement value => $"no attribute '{value.Name}' is defined",
        TargetedStatement { Target: { Kind: >= AttributeTarget.NodeMessage } target } =>
            $"there is no node '{target.Node}', or not the object that it is related to",
        TargetedStatement { Target: { Kind: AttributeTarget.Node or AttributeTarget.EnvironmentVariable } target } =>
            $"there is no {target.Kind.KindText()} '{target.Name}'",
        LabelsStatement { Table: { } table } when !database.ValueTablesByName.ContainsKey(table) => $"there is no value table '{table}'",
        SignalTypeReferenceStatement { Type: var type } when !database.SignalTypesByName.ContainsKey(type) =>
            $"there is no signal type '{type}'",
        TargetedStatement { Target: var target } when database.FindMessage(target.MessageId) is { } message =>
            $"message '{message}' has {(message.FindSignal(target.Name) is null ? "no" : "more than one")} signal '{target.Name}'",
        _ => $"there is no message {((TargetedStatement)statement).Target.MessageId}",
    };
}
