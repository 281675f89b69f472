namespace DbcGate.Dbc;

/// <summary>What the nodes of an <see cref="EnvironmentVariable"/> may do with it.</summary>
public enum EnvironmentVariableAccess
{
    /// <summary>Every node may do anything.</summary>
    Unrestricted,

    /// <summary>They may read it.</summary>
    Read,

    /// <summary>They may write it.</summary>
    Write,

    /// <summary>They may read and write it.</summary>
    ReadWrite,
}
