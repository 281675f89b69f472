namespace DbcGate.Dbc;

/// <summary>What an attribute can be given to.</summary>
public enum AttributeTarget
{
    /// <summary>The database as a whole.</summary>
    Network,

    /// <summary>A node, <c>BU_</c>.</summary>
    Node,

    /// <summary>A message, <c>BO_</c>.</summary>
    Message,

    /// <summary>A signal, <c>SG_</c>.</summary>
    Signal,

    /// <summary>An environment variable, <c>EV_</c>.</summary>
    EnvironmentVariable,

    /// <summary>A node and a message that it sends, <c>BU_BO_REL_</c>.</summary>
    NodeMessage,

    /// <summary>A node and a signal that it receives, <c>BU_SG_REL_</c>.</summary>
    NodeSignal,

    /// <summary>A node and an environment variable, <c>BU_EV_REL_</c>.</summary>
    NodeEnvironmentVariable,
}
