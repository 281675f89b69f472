using DbcGate.Codec;

namespace DbcGate.Gateway.Records;

/// <summary>Where a signal's value stands in the <see cref="RecordText"/> and the cheapest way to write it, as one number.</summary>
/// <remarks>
/// An array for each part would take half as much heap again. C# takes a shift count modulo 64, so the whole number serves as one.
/// <code>
/// | its end, from the message's head: 23 bits | kind: 3 bits | shift: 6 bits |
/// </code>
/// </remarks>
internal static class Field
{
    public const int KindShift = 6;
    public const int KindMask = 7;
    public const int EndShift = 9;

    /// <summary>Twice what the most signals with the longest names take.</summary>
    public const int LastEnd = (1 << 23) - 1;

    // The first three kinds are unscaled unsigned numbers of up to 8 bits, by their width. Their shift brings them down to bit 0.
    public const int OneDigit = 0;
    public const int TwoDigits = 1;
    public const int ThreeDigits = 2;

    /// <summary>Any other number that is one run of bits. The shift brings its highest bit to the top.</summary>
    public const int Number = 3;

    /// <summary>The same for a Motorola signal in two bytes, once its first byte has been copied behind its second.</summary>
    public const int PairNumber = 4;

    /// <summary>The same for any Motorola signal, once the word's bytes are reversed.</summary>
    public const int ReversedNumber = 5;

    /// <summary>Floats, labels and whatever else needs the decoder's rules in full.</summary>
    public const int Special = 6;

    /// <summary>A signal that shares bits with an earlier one of its group. It is written like a special one.</summary>
    public const int Overlapping = 7;

    /// <summary>A signal's field, as yet without its end.</summary>
    public static int Of(Layout layout, int signal, bool overlaps)
    {
        Scales scales = layout.Scales;
        int scale = layout.SignalScales[signal];
        int flags = layout.SignalFlags[signal];
        int low = layout.Lows[signal] & 63;
        int length = layout.Lengths[signal];
        if (overlaps || (flags & ~(TableFormat.Motorola | TableFormat.Signed)) != 0)
        {
            return Of(overlaps ? Overlapping : Special, 0);
        }

        if (flags == 0 && length <= 8 && scales.Factors[scale] == 1 && scales.Offsets[scale] == 0 && scales.Decimals[scale] == 0)
        {
            return Of(length <= 3 ? OneDigit : length <= 6 ? TwoDigits : ThreeDigits, low);
        }

        return (flags & TableFormat.Motorola) == 0 ? Of(Number, -(low + length))
            : (low & 7) + length <= 16 && low < 56 ? Of(PairNumber, -(low + length))
            : Of(ReversedNumber, -((low ^ 56) + length));
    }

    public static int WithEnd(int field, int end) => (end << EndShift) | (field & ((1 << EndShift) - 1));

    private static int Of(int kind, int shift) => (kind << KindShift) | (shift & 63);
}
