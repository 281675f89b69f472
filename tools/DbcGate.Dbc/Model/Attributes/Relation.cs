namespace DbcGate.Dbc;

/// <summary>The attributes that hold between a node and a message, signal or environment variable (<c>BA_REL_</c>).</summary>
public sealed class Relation
{
    internal Relation(Node node, DbcObject target)
    {
        (Node, Target) = (node, target);
        Attributes = new AttributeSet(node.Database, target switch
        {
            Message => AttributeTarget.NodeMessage,
            Signal => AttributeTarget.NodeSignal,
            EnvironmentVariable => AttributeTarget.NodeEnvironmentVariable,
            _ => throw new ArgumentException("A node relates to a message, a signal or an environment variable.", nameof(target)),
        });
    }

    /// <summary>The node.</summary>
    public Node Node { get; }

    /// <summary>The message, signal or environment variable.</summary>
    public DbcObject Target { get; }

    /// <summary>The attributes of the pair.</summary>
    public AttributeSet Attributes { get; }
}
