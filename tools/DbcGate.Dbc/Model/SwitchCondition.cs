namespace DbcGate.Dbc;

/// <summary>A multiplexed signal is present only while this switch is present and has one of these raw values.</summary>
/// <param name="Switch">A signal of the same message.</param>
/// <param name="Ranges">Its raw values, in rising order, with no two ranges touching.</param>
public sealed record SwitchCondition(Signal Switch, IReadOnlyList<RawRange> Ranges)
{
    /// <summary>Gives <c>Page = 2-4, 9</c>.</summary>
    public override string ToString() => $"{Switch.Name} = {string.Join(", ", Ranges)}";
}
