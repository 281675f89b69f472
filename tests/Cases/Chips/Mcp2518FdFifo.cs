namespace DbcGate.Cases;

/// <summary>One FIFO of the <see cref="Mcp2518FdModel"/>: a ring of message objects in the chip's RAM.</summary>
internal sealed class Mcp2518FdFifo
{
    /// <summary>CiFIFOCON, without its action bits.</summary>
    public int Control = 0x00600000;

    public int Start;
    public int Oldest;
    public int Count;
    public bool Overflowed;
    public bool SendRequested;

    public bool Sends => (Control & 0x80) != 0;

    public int Depth => ((Control >> 24) & 31) + 1;

    public int Payload => BusFrame.LengthOf(8 + ((Control >> 29) & 7), true);

    /// <summary>Where the payload starts in an object: a time stamp, if asked for, comes before it.</summary>
    public int PayloadAt => !Sends && (Control & 0x20) != 0 ? 12 : 8;

    public int Next => (Oldest + Count) % Depth;

    /// <summary>The low byte of CiFIFOSTA.</summary>
    public int Flags => Sends
        ? (Count < Depth ? 1 : 0) | (Count <= Depth / 2 ? 2 : 0) | (Count == 0 ? 4 : 0)
        : (Count > 0 ? 1 : 0) | (Count >= Depth / 2 ? 2 : 0) | (Count == Depth ? 4 : 0) | (Overflowed ? 8 : 0);

    public int AddressOf(int slot) => Start + (slot * (PayloadAt + Payload));

    public void Remove()
    {
        Oldest = (Oldest + 1) % Depth;
        Count--;
    }

    public void Empty()
    {
        Oldest = Count = 0;
        Overflowed = SendRequested = false;
    }
}
