namespace DbcGate.Dbc;

/// <summary>A variable of a simulation (<c>EV_</c>). It is never on the bus.</summary>
public sealed class EnvironmentVariable : DbcObject
{
    internal EnvironmentVariable(Database database, string name, SourcePosition position)
        : base(database, name, position)
    {
    }

    /// <summary>What it holds.</summary>
    public EnvironmentVariableType Type { get; set => field = Guard.Defined(value); }

    /// <summary>The lowest value.</summary>
    public DbcNumber Minimum { get; set => field = Guard.Number(value); }

    /// <summary>The highest value.</summary>
    public DbcNumber Maximum { get; set => field = Guard.Number(value); }

    /// <summary>The unit; empty for none.</summary>
    public string Unit { get; set => field = Guard.OneLine(value); } = "";

    /// <summary>The value that it starts with.</summary>
    public DbcNumber InitialValue { get; set => field = Guard.Number(value); }

    /// <summary>Its number, which no tool uses any more.</summary>
    public uint Id { get; set; }

    /// <summary>What its nodes may do with it.</summary>
    public EnvironmentVariableAccess Access { get; set => field = Guard.Defined(value); }

    /// <summary>The size in bytes of a <see cref="EnvironmentVariableType.Data"/> variable (<c>ENVVAR_DATA_</c>).</summary>
    public int DataSize { get; set => field = Guard.Within(value, 0, int.MaxValue); }

    /// <summary>The names of the nodes that have access.</summary>
    public IReadOnlyList<string> Nodes { get => NodeNames; set => NodeNames = Guard.Nodes(value); }

    /// <summary>The labels of its values.</summary>
    public IReadOnlyList<ValueLabel> Labels { get => OwnLabels; set => OwnLabels = Guard.Labels(value); }

    internal IReadOnlyList<string> NodeNames { get; set; } = [];

    internal IReadOnlyList<ValueLabel> OwnLabels { get; set; } = [];

    internal override AttributeTarget Kind => AttributeTarget.EnvironmentVariable;

    private protected override void Renaming(string newName) => Guard.Free(Database.FindEnvironmentVariable(newName), newName);
}
