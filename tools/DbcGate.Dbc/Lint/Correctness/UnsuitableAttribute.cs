namespace DbcGate.Dbc.Lint;

internal static class UnsuitableAttribute
{
    public static Rule Rule { get; } =
        new("DBC109", "attribute-value", "An attribute's value or default has the wrong type, or is out of range.", Check);

    private static void Check(Database database, Report report)
    {
        foreach (var definition in database.AttributeDefinitions)
        {
            if (definition.Minimum > definition.Maximum)
            {
                report.Warn(definition.Position, $"the minimum of attribute '{definition.Name}' is above its maximum; swap them");
            }

            // An empty default is how tools say that there is none.
            if (definition.Default is { Text: not "" } value && definition.Demand(value) is { } demand)
            {
                report.Warn(definition.DefaultPosition, $"the default of attribute '{definition.Name}' {Complaint(value, demand)}");
            }
        }

        foreach (var set in database.AttributeSets())
        {
            foreach (var entry in set)
            {
                if (database.FindAttributeDefinition(entry.Name, set.Target)?.Demand(entry.Value) is { } demand)
                {
                    report.Warn(entry.Position, $"attribute '{entry.Name}' {Complaint(entry.Value, demand)}");
                }
            }
        }
    }

    private static string Complaint(AttributeValue value, string demand) =>
        $"is {(value.Text is { } text ? $"\"{Printable.Excerpt(text)}\"" : value)}, but must be {demand}; "
        + "correct the value or the definition";
}
