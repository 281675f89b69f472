using DbcGate.Dbc.Syntax;

namespace DbcGate.Dbc;

/// <summary>A template for signals (<c>SGTYPE_</c>). It is for information: a signal always decodes by its own definition.</summary>
public sealed class SignalType
{
    internal SignalType(SignalTypeStatement statement) => Statement = statement;

    /// <summary>The type's name.</summary>
    public string Name => Statement.Name;

    /// <inheritdoc cref="Signal.Length"/>
    public int Length => Statement.Format.Length;

    /// <inheritdoc cref="Signal.ByteOrder"/>
    public ByteOrder ByteOrder => Statement.Format.ByteOrder;

    /// <inheritdoc cref="Signal.IsSigned"/>
    public bool IsSigned => Statement.Format.IsSigned;

    /// <inheritdoc cref="Signal.Factor"/>
    public DbcNumber Factor => Statement.Format.Factor;

    /// <inheritdoc cref="Signal.Offset"/>
    public DbcNumber Offset => Statement.Format.Offset;

    /// <inheritdoc cref="Signal.Minimum"/>
    public DbcNumber Minimum => Statement.Format.Range.Minimum;

    /// <inheritdoc cref="Signal.Maximum"/>
    public DbcNumber Maximum => Statement.Format.Range.Maximum;

    /// <inheritdoc cref="Signal.Unit"/>
    public string Unit => Statement.Format.Unit;

    /// <summary>The value that signals of this type start with.</summary>
    public DbcNumber DefaultValue => Statement.DefaultValue;

    /// <summary>The name of its value table, if it has one.</summary>
    public string? ValueTable => Statement.Table;

    /// <summary>Where it is defined.</summary>
    public SourcePosition Position => Statement.Position;

    internal SignalTypeStatement Statement { get; }
}
