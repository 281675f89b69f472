using DbcGate.Dbc.Syntax;

namespace DbcGate.Dbc;

/// <summary>What nodes, messages, signals and environment variables share: a name, a comment and attributes.</summary>
public abstract class DbcObject
{
    private string name;

    private protected DbcObject(Database database, string name, SourcePosition position)
    {
        Database = database;
        this.name = name;
        Position = position;
        FileName = position.Line > 0 ? name : null;
    }

    /// <summary>The database that it belongs to.</summary>
    public Database Database { get; }

    /// <summary>The full name, also where the file keeps it in a long-name attribute. Setting it renames every reference too.</summary>
    /// <exception cref="ArgumentException">The new name is not valid, or is taken.</exception>
    public string Name
    {
        get => name;
        set
        {
            if (value != name)
            {
                Renaming(Names.Checked(value));
                (name, FileName) = (value, null);
                Database.Changed();
            }
        }
    }

    /// <summary>The text of its <c>CM_</c> statement, with line feeds between lines.</summary>
    public string? Comment { get; set; }

    /// <summary>Its attributes.</summary>
    public AttributeSet Attributes => OwnAttributes ??= new AttributeSet(Database, Kind);

    /// <summary>Where it is defined; the default for what was built in code.</summary>
    public SourcePosition Position { get; }

    /// <summary>Null until one is needed, as it never is for most signals.</summary>
    internal AttributeSet? OwnAttributes { get; private set; }

    /// <summary>The name by which the file's statements refer to it, until it is renamed.</summary>
    internal string? FileName { get; private set; }

    internal abstract AttributeTarget Kind { get; }

    /// <summary>Gives the name.</summary>
    public override string ToString() => Name;

    internal void ApplyLongName(string longName) => name = longName;

    /// <summary>For a name that cannot stay as the file has it.</summary>
    internal void ReplaceName(string newName) => (name, FileName) = (newName, FileName == name ? newName : FileName);

    internal AttributeValue? Attribute(string attribute) =>
        OwnAttributes is { } own ? own[attribute] : Database.FindAttributeDefinition(attribute, Kind)?.ResolvedDefault;

    /// <summary>Refuses a name that is taken, and carries the references along.</summary>
    private protected abstract void Renaming(string newName);

    private protected void Set<T>(ref T field, T value)
    {
        field = value;
        Database.Changed();
    }
}
