namespace DbcGate.Dbc;

/// <summary>
/// A device on the bus. Messages and signals refer to nodes by name, because files often use nodes that they never declare.
/// </summary>
public sealed class Node : DbcObject
{
    internal Node(Database database, string name, SourcePosition position)
        : base(database, name, position)
    {
    }

    internal override AttributeTarget Kind => AttributeTarget.Node;

    private protected override void Renaming(string newName)
    {
        Guard.Free(Database.FindNode(newName), newName);
        Database.MapNodeNames(name => name == Name ? newName : name);
    }
}
