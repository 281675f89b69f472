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

    /// <summary>Times that damaged frames were noticed. Each can cost a listen-only MCP2515 the two frames that it holds.</summary>
    public long BusErrors;

    /// <summary>Times that a running controller stopped answering or lost its settings, and was set up again.</summary>
    public long Restarts;

    /// <summary>Times that frames handed over for sending were taken back because the bus did not take them.</summary>
    public long Withdrawals;

    public int ReceiveErrors;

    public int TransmitErrors;

    /// <summary>What is wrong and what to check, for the user; null while the controller works.</summary>
    public string? Problem;
}
