namespace DbcGate.Dbc.Tables;

/// <summary>A signal to publish.</summary>
internal sealed record SignalPlan(Signal Signal)
{
    /// <summary>A smaller change of the physical value is no reason to publish.</summary>
    public DbcNumber? Deadband { get; init; }
}
