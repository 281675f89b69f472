namespace DbcGate.Dbc;

/// <summary>A multiplexed signal is present only while this switch is present and has one of these raw values.</summary>
public sealed record SwitchCondition
{
    internal SwitchCondition(Signal @switch, IReadOnlyList<RawRange> ranges) => (Switch, Ranges) = (@switch, ranges);

    /// <summary>A signal of the same message.</summary>
    public Signal Switch { get; internal init; }

    /// <summary>Its raw values, in rising order, with no two ranges touching.</summary>
    public IReadOnlyList<RawRange> Ranges { get; internal init; }

    /// <summary>Gives <c>Page = 2-4, 9</c>.</summary>
    public override string ToString() => $"{Switch.Name} = {string.Join(", ", Ranges)}";

    internal void Deconstruct(out Signal @switch, out IReadOnlyList<RawRange> ranges) => (@switch, ranges) = (Switch, Ranges);
}
