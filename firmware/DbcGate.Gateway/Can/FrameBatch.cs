using System;

namespace DbcGate.Gateway.Can;

/// <summary>Received frames, as flat arrays that are filled again and again: a call or an object for each frame costs too much.</summary>
/// <remarks>
/// A driver spends one native call on a payload. For decoding a classic bus that call makes it a word, so the policy needs none; for
/// CAN FD and raw mode it copies the bytes.
/// </remarks>
internal sealed class FrameBatch(int capacity, int stride)
{
    /// <summary>Added to a length for a CAN FD frame.</summary>
    public const int Fd = 0x80;

    public readonly int Capacity = capacity;

    /// <summary>Bytes a frame in <see cref="Data"/>: 8, 64 where CAN FD can arrive, or 0 for <see cref="Words"/> alone.</summary>
    public readonly int Stride = stride;

    /// <summary>
    /// Each frame's identifier and length as one number, which the policy knows again with one comparison: see <see cref="HeadOf"/>.
    /// There is room for a mark behind the last.
    /// </summary>
    public readonly long[] Heads = new long[capacity + 1];

    /// <summary>For a CAN FD frame, 1 if it switched the bit rate, plus 2 if its sender was error-passive. Empty without CAN FD.</summary>
    public readonly byte[] FdFlags = new byte[stride > 8 ? capacity : 0];

    /// <summary>The times that records will carry.</summary>
    public readonly long[] TimesUs = new long[capacity];

    /// <summary>Frame i starts at i * <see cref="Stride"/>. Bytes past its length may hold anything.</summary>
    public readonly byte[] Data = new byte[capacity * stride];

    /// <summary>Each frame's first 8 bytes, little-endian. With a stride, only <see cref="FillWords"/> sets them.</summary>
    public readonly long[] Words = new long[capacity];

    public int Count;

    /// <summary>How many records there is time for before the bus must be read again. A driver lowers it for one batch.</summary>
    public int SpareRecords = int.MaxValue;

    /// <param name="id">With the flags of <see cref="Codec.FrameId"/>.</param>
    /// <param name="length">In bytes, plus <see cref="Fd"/> for a CAN FD frame. For a remote frame, what it asks for.</param>
    public static long HeadOf(int id, int length) => ((long)length << 32) + id;

    public int IdAt(int index) => (int)Heads[index];

    /// <summary>With <see cref="Fd"/>.</summary>
    public int LengthAt(int index) => (int)(Heads[index] >> 32);

    /// <summary>Appends a frame; <paramref name="length"/> may include <see cref="Fd"/>. Drivers fill the arrays themselves.</summary>
    public void Add(int id, byte[] data, int offset, int length, long timeUs)
    {
        int index = Count++;
        Heads[index] = HeadOf(id, length);
        TimesUs[index] = timeUs;
        if (Stride != 0)
        {
            Array.Copy(data, offset, Data, index * Stride, length & ~Fd);
        }
        else if (data.Length - offset >= 8)
        {
            Words[index] = BitConverter.ToInt64(data, offset);
        }
        else
        {
            for (int at = offset + (length & ~Fd) - 1; at >= offset; at--)
            {
                int next = data[at];
                Words[index] = (Words[index] << 8) + next;
            }
        }
    }

    public void FillWords()
    {
        byte[] data = Data;
        long[] words = Words;
        for (int i = Count - 1, stride = Stride; i >= 0; i--)
        {
            words[i] = BitConverter.ToInt64(data, i * stride);
        }
    }
}
