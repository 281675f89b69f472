namespace DbcGate.Gateway.Policy;

/// <summary>Where the policy hands the slots whose turn has come.</summary>
internal interface IOutput
{
    /// <summary>Publishes the frames of the first <paramref name="count"/> slots, in order. It never waits.</summary>
    void Publish(ushort[] slots, int count, long nowMs);

    /// <summary>Whether the overall limit on records lets another lane have its turn now. It is asked only where there is one.</summary>
    bool HasRoom(long nowMs);
}
