using DbcGate.Codec;
using DbcGate.Gateway.Messages;

namespace DbcGate.Gateway.Records;

/// <summary>Writes a signal's value into its field of the <see cref="RecordText"/>, in the cheapest way that its kind allows.</summary>
internal sealed class Fields
{
    // A signal's code is one of these kinds plus a shift count, which C# takes modulo 64: one element to load instead of two.
    // The first three are unscaled unsigned numbers of up to 8 bits, by their width, and their shift brings them down to bit 0.
    public const int ThreeDigits = 0;
    public const int OneDigit = 64;
    public const int TwoDigits = 128;

    /// <summary>Any other number of up to nine digits that is one run of bits. The shift brings its highest bit to the top.</summary>
    public const int Number = 192;

    /// <summary>The same for a Motorola signal in two bytes, once its first byte has been copied behind its second.</summary>
    public const int PairNumber = 256;

    /// <summary>The same for any Motorola signal, once the word's bytes are reversed.</summary>
    public const int ReversedNumber = 320;

    /// <summary>Floats, labels, long numbers and whatever else needs the decoder's rules in full.</summary>
    public const int Special = 384;

    /// <summary>A signal that shares bits with an earlier one of its group. It is written like a special one.</summary>
    public const int Overlapping = 448;

    public readonly short[] Codes;

    /// <summary>"  0" to "255". One native copy from here is cheaper than working out three digits.</summary>
    public readonly byte[] ByteTexts = new byte[3 * 256];

    private readonly Layout _layout;
    private readonly ValueText _values;
    private readonly RecordText _records;

    public Fields(Layout layout, RecordText records, ValueText values, SignalBits bits)
    {
        _layout = layout;
        _values = values;
        _records = records;
        Codes = new short[layout.Lows.Length];
        for (int group = 0; group < layout.GroupBytes.Length; group++)
        {
            long earlier = 0;
            for (int signal = layout.FirstSignals[group]; signal < layout.FirstSignals[group + 1]; signal++)
            {
                Codes[signal] = (short)((earlier & bits.MaskOf(signal)) != 0 ? Overlapping : CodeOf(signal));
                earlier |= bits.MaskOf(signal);
            }
        }

        for (int value = 0; value < 256; value++)
        {
            ByteTexts[3 * value] = ByteTexts[(3 * value) + 1] = (byte)' ';
            Digits.Write(value, 0, ByteTexts, (3 * value) + 3);
        }
    }

    /// <summary>Writes a signal of one of the three kinds of number, from a word that holds nothing else.</summary>
    /// <remarks>It spells out <see cref="Digits.Write"/> for 32 bits, which saves a third on nanoCLR.</remarks>
    public void WriteNumber(int signal, int code, long bits, byte[] text, int at)
    {
        Layout layout = _layout;
        if (code >= PairNumber)
        {
            bits = code < ReversedNumber ? bits * 0x10001 : Layout.Reversed(bits);
        }

        Scales scales = layout.Scales;
        int scale = layout.SignalScales[signal];
        int value = (int)((((layout.SignalFlags[signal] & TableFormat.Signed) != 0
            ? bits << code >> -layout.Lengths[signal]
            : bits << code >>> -layout.Lengths[signal]) * scales.Factors[scale]) + scales.Offsets[scale]);
        int left = value < 0 ? -value : value;
        for (int decimals = scales.Decimals[scale]; decimals != 0; decimals--, left /= 10)
        {
            // Trailing zeros are left out, and with the last of them the point.
            if (left % 10 != 0)
            {
                do
                {
                    text[--at] = (byte)('0' + (left % 10));
                    left /= 10;
                }
                while (--decimals != 0);

                text[--at] = (byte)'.';
                break;
            }
        }

        do
        {
            text[--at] = (byte)('0' + (left % 10));
        }
        while ((left /= 10) != 0);

        if (value < 0)
        {
            text[--at] = (byte)'-';
        }

        // What is left of a longer number reaches back to the padding or the colon.
        while ((left = text[--at]) != ' ' && left != ':')
        {
            text[at] = (byte)' ';
        }
    }

    /// <summary>Writes any signal, from the payload that starts at word <paramref name="at"/>.</summary>
    public void Write(int signal, long[] words, int at)
    {
        RecordText records = _records;
        byte[] text = records.Text;
        int start = _values.Write(signal, _layout.Extract(signal, words, at), text, records.Ends[signal]);
        while (records.FieldStarts is null ? text[start - 1] != ' ' && text[start - 1] != ':' : start > records.FieldStarts[signal])
        {
            text[--start] = (byte)' ';
        }
    }

    private int CodeOf(int signal)
    {
        Scales scales = _layout.Scales;
        int scale = _layout.SignalScales[signal];
        int flags = _layout.SignalFlags[signal];
        int low = _layout.Lows[signal] & 63;
        int length = _layout.Lengths[signal];
        int width = _values.Width(signal);
        if (flags == 0 && length <= 8 && scales.Factors[scale] == 1 && scales.Offsets[scale] == 0 && scales.Decimals[scale] == 0)
        {
            return low + (width == 1 ? OneDigit : width == 2 ? TwoDigits : ThreeDigits);
        }

        return (flags & ~(TableFormat.Motorola | TableFormat.Signed)) != 0 || width > 9 ? Special
            : (flags & TableFormat.Motorola) == 0 ? Number + (-(low + length) & 63)
            : (low & 7) + length <= 16 && low < 56 ? PairNumber + (-(low + length) & 63)
            : ReversedNumber + (-((low ^ 56) + length) & 63);
    }
}
