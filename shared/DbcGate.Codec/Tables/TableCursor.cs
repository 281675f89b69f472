using System;

namespace DbcGate.Codec;

/// <summary>Reads a table's numbers and blocks, and refuses any that is out of range or runs past the end.</summary>
internal sealed class TableCursor(byte[] bytes, int position, int end)
{
    public int Position = position;

    public int Remaining => end - Position;

    public static void Require(bool holds, string what)
    {
        if (!holds)
        {
            throw Damaged(what);
        }
    }

    /// <summary>Seven bits a byte, lowest first; the top bit says that more follow.</summary>
    public long Bits()
    {
        long value = 0;
        for (int shift = 0; shift < 64 && Position < end; shift += 7)
        {
            int next = bytes[Position++];
            long part = next & 0x7F;
            value |= part << shift;
            if (next < 0x80)
            {
                return value;
            }
        }

        throw Damaged("a number has no end");
    }

    /// <summary>0, -1, 1, -2 and so on are stored as 0, 1, 2, 3.</summary>
    public long Signed()
    {
        long bits = Bits();
        return (bits >>> 1) ^ -(bits & 1);
    }

    public int Signed(int limit) => InRange(Signed(), -limit, limit);

    public int Number(int min, int max) => InRange(Bits(), min, max);

    /// <summary>A number of things that each take at least a byte, so a false one cannot ask for much memory.</summary>
    public int Count() => InRange(Bits(), 0, Remaining);

    public byte[] Block()
    {
        byte[] block = new byte[Count()];
        Array.Copy(bytes, Position, block, 0, block.Length);
        Position += block.Length;
        return block;
    }

    /// <summary>Steps over a block and returns where it starts.</summary>
    public int SkipBlock(int maxBytes)
    {
        int start = Position;
        int size = InRange(Count(), 0, maxBytes);
        Position += size;
        return start;
    }

    private static TableException Damaged(string what) => new("The table is damaged: " + what + ". Compile it again.");

    private static int InRange(long value, int min, int max) =>
        value >= min && value <= max ? (int)value : throw Damaged("a number is out of range");
}
