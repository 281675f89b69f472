using System;

namespace DbcGate.Gateway.Can;

/// <summary>Received frames, as flat arrays that are filled again and again: a call or an object for each frame costs too much.</summary>
internal sealed class FrameBatch(int capacity, int stride)
{
    /// <summary>Added to a length in <see cref="Lengths"/> for a CAN FD frame.</summary>
    public const int Fd = 0x80;

    public readonly int Capacity = capacity;

    /// <summary>Bytes for each frame in <see cref="Data"/>: 8, or 64 where CAN FD frames can arrive.</summary>
    public readonly int Stride = stride;

    /// <summary>Identifiers with the flags of <see cref="Codec.FrameId"/>.</summary>
    public readonly int[] Ids = new int[capacity];

    /// <summary>Payload lengths in bytes, at most <see cref="Stride"/>, plus <see cref="Fd"/> for a CAN FD frame.</summary>
    public readonly byte[] Lengths = new byte[capacity];

    /// <summary>The times that records will carry.</summary>
    public readonly long[] TimesUs = new long[capacity];

    /// <summary>Frame i starts at i * <see cref="Stride"/>. Bytes past its length may hold anything.</summary>
    public readonly byte[] Data = new byte[capacity * stride];

    public int Count;

    /// <summary>Appends a frame; <paramref name="length"/> may include <see cref="Fd"/>. Drivers fill the arrays themselves.</summary>
    public void Add(int id, byte[] data, int offset, int length, long timeUs)
    {
        int index = Count++;
        Ids[index] = id;
        Lengths[index] = (byte)length;
        TimesUs[index] = timeUs;
        Array.Copy(data, offset, Data, index * Stride, length & ~Fd);
    }
}
