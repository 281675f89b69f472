namespace DbcGate.Dbc;

/// <summary>
/// Which rules <see cref="Database.Check"/> applies. A rule is named by its code or its name: <c>DBC101</c> or <c>overlap</c>.
/// </summary>
public sealed record CheckOptions
{
    /// <summary>Whether all rules of style apply too.</summary>
    public bool Style { get; init; }

    /// <summary>Single rules of style to apply.</summary>
    public IReadOnlyList<string> Enable { get; init; } = [];

    /// <summary>Rules to leave out.</summary>
    public IReadOnlyList<string> Disable { get; init; } = [];
}
