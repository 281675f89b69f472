namespace DbcGate.Gateway.Can;

/// <summary>A controller's error state, from best to worst.</summary>
internal enum BusState
{
    /// <summary>The driver cannot tell.</summary>
    Unknown,
    Active,
    Warning,
    Passive,
    BusOff,

    /// <summary>The controller does not answer.</summary>
    Absent,
}
