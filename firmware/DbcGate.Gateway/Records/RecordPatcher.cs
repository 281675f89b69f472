using System;
using DbcGate.Codec;

namespace DbcGate.Gateway.Records;

/// <summary>Keeps the fields of a <see cref="RecordText"/> in step with payloads. This is the hot path.</summary>
internal sealed class RecordPatcher
{
    // A signal's code is one of these kinds plus a shift count, which C# takes modulo 64: one element to load instead of two.
    // The first three are unscaled unsigned numbers of up to 8 bits, by their width, and their shift brings them down to bit 0.
    private const int ThreeDigits = 0;
    private const int OneDigit = 64;
    private const int TwoDigits = 128;

    /// <summary>Any other number that 64-bit arithmetic holds. The shift brings its highest bit to the top of the word.</summary>
    private const int Scaled = 192;

    /// <summary>The same, once the word's bytes are reversed.</summary>
    private const int ScaledMotorola = 256;
    private const int Special = 320;

    /// <summary>Added to the code of a signal that shares bits with an earlier one of its group.</summary>
    private const int Overlaps = 512;

    private readonly Layout _layout;
    private readonly ValueText _values;
    private readonly byte[] _text;
    private readonly int[] _ends;
    private readonly int[]? _fieldStarts;
    private readonly short[] _codes;

    /// <summary>A signal's bits within the word of its lowest bit; none if it is hidden, all if it spans two words.</summary>
    private readonly long[] _masks;
    private readonly long[] _groupMasks;

    /// <summary>The payload that each group's fields show.</summary>
    private readonly Payloads _shown;

    /// <summary>"  0" to "255". One native copy from here is cheaper than working out three digits.</summary>
    private readonly byte[] _byteTexts = new byte[3 * 256];

    /// <param name="groupMasks">For each group, the bits of its shown signals.</param>
    public RecordPatcher(Layout layout, RecordText records, ValueText values, Payloads groupMasks)
    {
        _layout = layout;
        _values = values;
        _text = records.Text;
        _ends = records.Ends;
        _fieldStarts = records.FieldStarts;
        _groupMasks = groupMasks.Words;
        _codes = new short[layout.Lows.Length];
        _masks = new long[layout.Lows.Length];
        _shown = new Payloads(layout, layout.GroupBytes.Length);
        long[] words = new long[(TableFormat.MaxPayloadBytes / 8) + 1];
        for (int group = 0; group < layout.GroupBytes.Length; group++)
        {
            long earlier = 0;
            for (int signal = layout.FirstSignals[group]; signal < layout.FirstSignals[group + 1]; signal++)
            {
                if ((layout.SignalFlags[signal] & TableFormat.Hidden) == 0)
                {
                    Array.Clear(words, 0, words.Length);
                    layout.Insert(signal, -1, words, 0);
                    int word = layout.Lows[signal] >> 6;
                    _masks[signal] = words[word + 1] != 0 || (word > 0 && words[word - 1] != 0) ? -1 : words[word];
                    _codes[signal] = (short)(CodeOf(signal) + ((earlier & _masks[signal]) != 0 ? Overlaps : 0));
                    earlier |= _masks[signal];
                }
            }
        }

        for (int value = 0; value < 256; value++)
        {
            _byteTexts[3 * value] = _byteTexts[(3 * value) + 1] = (byte)' ';
            Digits.Write(value, 0, _byteTexts, (3 * value) + 3);
        }
    }

    /// <summary>For each of the first <paramref name="count"/> items, shows <c>words[item]</c> in the group <c>groups[item]</c>.</summary>
    /// <remarks>It takes many at once because loading the arrays into locals costs as much as patching a field.</remarks>
    public void Patch(int[] items, int count, int[] groups, long[] words)
    {
        long[] shown = _shown.Words;
        long[] masks = _masks;
        short[] codes = _codes;
        byte[] text = _text;
        int[] ends = _ends;
        int[] firstSignals = _layout.FirstSignals;
        byte[] byteTexts = _byteTexts;
        while (count != 0)
        {
            int item = items[--count];
            int group = groups[item];
            long word = words[item];
            long changed = (word ^ shown[group]) & _groupMasks[group];
            shown[group] = word;

            // The search ends with the last changed bit. It runs backward, as counters and checksums tend to come last.
            for (int signal = firstSignals[group + 1]; changed != 0;)
            {
                long mask;
                do
                {
                    mask = masks[--signal];
                }
                while ((changed & mask) == 0);

                int code = codes[signal];
                if (code < OneDigit)
                {
                    Array.Copy(byteTexts, 3 * (int)((word & mask) >>> code), text, ends[signal] - 3, 3);
                }
                else if (code < TwoDigits)
                {
                    text[ends[signal] - 1] = (byte)('0' + (int)((word & mask) >>> code));
                }
                else if (code < Scaled)
                {
                    Array.Copy(byteTexts, (3 * (int)((word & mask) >>> code)) + 1, text, ends[signal] - 2, 2);
                }
                else if (code < Special)
                {
                    WriteScaled(signal, code, word);
                }
                else
                {
                    WriteAny(signal, words, item);
                    mask = code < Overlaps ? mask : ~BitsBefore(group, signal);
                }

                changed &= ~mask;
            }
        }
    }

    /// <summary>Narrows or widens the mask of a one-word group to its signals up to this one.</summary>
    public void CutAfter(int group, int signal)
    {
        long kept = BitsBefore(group, signal + 1);
        long widened = kept & ~_groupMasks[group];
        _groupMasks[group] = kept;

        // The fields that come back have not been kept up.
        for (; widened != 0 && signal >= _layout.FirstSignals[group]; signal--)
        {
            if (_masks[signal] != 0)
            {
                WriteAny(signal, _shown.Words, group);
            }
        }
    }

    /// <summary>The same as <see cref="Patch"/> for one group of a message that takes more than one word.</summary>
    public void PatchLong(int message, int group, long[] words, int at)
    {
        long[] shown = _shown.Words;
        int shownAt = _shown.At(message, group);
        for (int signal = _layout.FirstSignals[group], end = _layout.FirstSignals[group + 1]; signal < end; signal++)
        {
            int word = _layout.Lows[signal] >> 6;
            if (((words[at + word] ^ shown[shownAt + word]) & _masks[signal]) != 0 || _masks[signal] == -1)
            {
                WriteAny(signal, words, at);
            }
        }

        Array.Copy(words, at, shown, shownAt, _shown.WordsOf(message));
    }

    private int CodeOf(int signal)
    {
        Scales scales = _layout.Scales;
        int scale = _layout.SignalScales[signal];
        int flags = _layout.SignalFlags[signal];
        int low = _layout.Lows[signal] & 63;
        int length = _layout.Lengths[signal];
        if (flags == 0 && length <= 8 && scales.Factors[scale] == 1 && scales.Offsets[scale] == 0 && scales.Decimals[scale] == 0)
        {
            int width = _values.Width(signal);
            return low + (width == 1 ? OneDigit : width == 2 ? TwoDigits : ThreeDigits);
        }

        return (flags & ~(TableFormat.Motorola | TableFormat.Signed)) != 0 ? Special
            : (flags & TableFormat.Motorola) == 0 ? Scaled + (-(low + length) & 63)
            : ScaledMotorola + (-((low ^ 56) + length) & 63);
    }

    private long BitsBefore(int group, int signal)
    {
        long[] masks = _masks;
        long bits = 0;
        for (int first = _layout.FirstSignals[group]; signal > first;)
        {
            bits |= masks[--signal];
        }

        return bits;
    }

    /// <summary>What <see cref="WriteAny"/> does for an ordinary number within one word, in half the time.</summary>
    private void WriteScaled(int signal, int code, long word)
    {
        Layout layout = _layout;
        word = code < ScaledMotorola ? word : Layout.Reversed(word);
        Scales scales = layout.Scales;
        int scale = layout.SignalScales[signal];
        int down = -layout.Lengths[signal];
        word = (layout.SignalFlags[signal] & TableFormat.Signed) != 0 ? word << code >> down : word << code >>> down;
        int start = Digits.Write((word * scales.Factors[scale]) + scales.Offsets[scale], scales.Decimals[scale], _text, _ends[signal]);
        if (_text[--start] != ' ')
        {
            Pad(start);
        }
    }

    private void WriteAny(int signal, long[] words, int at)
    {
        int start = _values.Write(signal, _layout.Extract(signal, words, at), _text, _ends[signal]);
        if (_fieldStarts is null)
        {
            Pad(start - 1);
            return;
        }

        while (start > _fieldStarts[signal])
        {
            _text[--start] = (byte)' ';
        }
    }

    /// <summary>Blanks what is left of a longer number, backward from <paramref name="at"/> to the padding or the colon.</summary>
    private void Pad(int at)
    {
        byte[] text = _text;
        for (; text[at] > ' ' && text[at] != ':'; at--)
        {
            text[at] = (byte)' ';
        }
    }
}
