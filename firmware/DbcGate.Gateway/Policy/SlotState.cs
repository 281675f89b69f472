namespace DbcGate.Gateway.Policy;

/// <summary>The states of a slot. The hot path relies on their order.</summary>
internal static class SlotState
{
    public const byte Empty = 0;
    public const byte Sent = 1;

    /// <summary>Its turn has come, but the broker did not get it or may have forgotten it.</summary>
    public const byte Owed = 2;

    /// <summary>It waits for its turn, and a newer frame may take its place.</summary>
    public const byte Pending = 3;

    /// <summary>It goes out with this batch, and must do so before a newer frame is stored.</summary>
    public const byte Outbound = 4;
}
