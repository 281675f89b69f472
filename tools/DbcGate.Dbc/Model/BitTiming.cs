namespace DbcGate.Dbc;

/// <summary>The numbers of a <c>BS_</c> statement, which most files leave empty.</summary>
public sealed record BitTiming
{
    internal BitTiming(int bitRate, int register1 = 0, int register2 = 0) =>
        (BitRate, Register1, Register2) = (bitRate, register1, register2);

    /// <summary>The bit rate, as the file has it.</summary>
    public int BitRate { get; internal init; }

    /// <summary>The first bit-timing register.</summary>
    public int Register1 { get; internal init; }

    /// <summary>The second bit-timing register.</summary>
    public int Register2 { get; internal init; }
}
