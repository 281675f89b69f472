namespace DbcGate.Gateway.Can;

/// <summary>What a CAN controller knows of its own state and losses.</summary>
internal sealed class BusHealth
{
    public BusState State;

    /// <summary>Times that frames were lost before the gateway saw them; each is at least one frame.</summary>
    public long Overflows;

    /// <summary>Times that the controller became error-passive.</summary>
    public long ErrorPassives;

    public long BusOffs;

    public int ReceiveErrors;

    public int TransmitErrors;

    /// <summary>What is wrong and what to check, for the user; null while the controller works.</summary>
    public string? Problem;
}
