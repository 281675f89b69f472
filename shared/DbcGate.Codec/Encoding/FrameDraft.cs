using System;

namespace DbcGate.Codec;

/// <summary>A payload in the making. It knows which bits are settled, so that signals which overlap cannot spoil each other.</summary>
internal sealed class FrameDraft
{
    public readonly byte[] Data = new byte[TableFormat.MaxPayloadBytes];

    private readonly byte[] _settled = new byte[TableFormat.MaxPayloadBytes];

    public void Clear()
    {
        Array.Clear(Data, 0, Data.Length);
        Array.Clear(_settled, 0, _settled.Length);
    }

    /// <summary>What the signal would hold if <paramref name="bits"/> went only where nothing is settled.</summary>
    public long Merge(SignalEncoding signal, long bits) => Walk(signal, bits, write: false);

    /// <summary>Writes and settles what <see cref="Merge"/> gives, and returns it.</summary>
    public long Settle(SignalEncoding signal, long bits) => Walk(signal, bits, write: true);

    // Both orders fill a byte upward from the least significant bit; Intel goes on in the next byte, Motorola in the one before.
    private long Walk(SignalEncoding signal, long bits, bool write)
    {
        long merged = 0;
        int step = (signal.Flags & SignalEncoding.Motorola) != 0 ? -1 : 1;
        for (int at = signal.Low >> 3, shift = signal.Low & 7, done = 0; done < signal.Length; at += step, shift = 0)
        {
            int width = 8 - shift < signal.Length - done ? 8 - shift : signal.Length - done;
            int mask = ((1 << width) - 1) << shift;
            int free = mask & ~_settled[at];
            int value = (Data[at] & ~free) | (((int)(bits >>> done) << shift) & free);
            if (write)
            {
                Data[at] = (byte)value;
                _settled[at] |= (byte)mask;
            }

            long part = (value & mask) >> shift;
            merged |= part << done;
            done += width;
        }

        return merged;
    }
}
