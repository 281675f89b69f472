using DbcGate.Dbc.Syntax;

namespace DbcGate.Dbc.Writing;

/// <summary>
/// The name under which each object is written. What was loaded keeps the name that it had in the file; a new name of more than
/// 32 characters is cut, as Vector's tools do, and goes whole into a long-name attribute.
/// </summary>
internal sealed class WrittenNames
{
    private readonly Dictionary<DbcObject, string> shortened = [];
    private readonly Dictionary<string, string> nodes = [];

    public WrittenNames(Database database)
    {
        Assign(database.Nodes);
        Assign(database.Messages);
        Assign(database.EnvironmentVariables);
        foreach (var message in database.AllMessages)
        {
            Assign(message.Signals);
        }

        foreach (var node in database.Nodes)
        {
            nodes.TryAdd(node.Name, this[node]);
        }
    }

    public string this[DbcObject item] => shortened.GetValueOrDefault(item) ?? Plain(item);

    public string[] Nodes(IEnumerable<string> names) => [.. names.Select(name => nodes.GetValueOrDefault(name, name))];

    public Target TargetOf(DbcObject item) => item switch
    {
        Message message => new Target(item.Kind, message.FileId),
        Signal signal => new Target(item.Kind, signal.Message.FileId, this[item]),
        _ => new Target(item.Kind, Name: this[item]),
    };

    private static string Plain(DbcObject item) => item is Message && item == item.Database.IndependentSignals ? item.FileName! : item.Name;

    private static bool IsWrittenWhole(DbcObject item) =>
        item.FileName is null ? item.Name.Length <= Names.ShortLength : item.FileName == item.Name;

    private void Assign(IReadOnlyList<DbcObject> scope)
    {
        if (scope.All(IsWrittenWhole))
        {
            return;
        }

        var taken = scope.Where(IsWrittenWhole).Select(item => item.Name).ToHashSet();
        var number = 0;
        foreach (var item in scope.Where(item => !IsWrittenWhole(item)).OrderBy(item => item.FileName is null))
        {
            var stem = item.FileName ?? item.Name[..Names.ShortLength];
            var name = stem;
            while (!taken.Add(name))
            {
                name = $"{stem[..Math.Min(stem.Length, Names.ShortLength - 5)]}_{number++:0000}";
            }

            shortened[item] = name;
        }
    }
}
