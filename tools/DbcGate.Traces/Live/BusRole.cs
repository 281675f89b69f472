namespace DbcGate.Traces.Live;

/// <summary>How much an adapter may do on the bus.</summary>
internal enum BusRole
{
    /// <summary>Drives no bit: neither acknowledgements nor error flags.</summary>
    Listen,

    /// <summary>Acknowledges frames, as a sender that is alone with the adapter needs, and sends none.</summary>
    Acknowledge,
    Transmit,
}
