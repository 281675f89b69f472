using System;
using DbcGate.Codec;

namespace DbcGate.Gateway.Records;

/// <summary>Keeps the fields of a <see cref="RecordText"/> in step with payloads. This is the hot path: it counts interpreted instructions.</summary>
internal sealed class RecordPatcher
{
    /// <summary>Kinds 1 to 3 are unscaled unsigned numbers of up to 8 bits, and give their width.</summary>
    private const int General = 0;

    private readonly Layout _layout;
    private readonly RecordText _records;
    private readonly ValueText _values;
    private readonly byte[] _kinds;

    /// <summary>A signal's bits within the word of its lowest bit; none if it is hidden, all if it spans two words.</summary>
    private readonly long[] _masks;

    /// <summary>The payload that each group's fields show.</summary>
    private readonly Payloads _shown;

    /// <summary>"  0" to "255". One native copy from here is cheaper than working out three digits.</summary>
    private readonly byte[] _byteTexts = new byte[3 * 256];

    public RecordPatcher(Layout layout, RecordText records, ValueText values)
    {
        _layout = layout;
        _records = records;
        _values = values;
        _kinds = new byte[layout.Lows.Length];
        _masks = new long[layout.Lows.Length];
        _shown = new Payloads(layout, layout.GroupBytes.Length);
        long[] words = new long[(TableFormat.MaxPayloadBytes / 8) + 1];
        for (int signal = 0; signal < _kinds.Length; signal++)
        {
            if ((layout.SignalFlags[signal] & TableFormat.Hidden) == 0)
            {
                Array.Clear(words, 0, words.Length);
                layout.Insert(signal, -1, words, 0);
                int word = layout.Lows[signal] >> 6;
                _masks[signal] = words[word + 1] != 0 || (word > 0 && words[word - 1] != 0) ? -1 : words[word];
                _kinds[signal] = (byte)(IsSmallNumber(signal) ? values.Width(signal) : General);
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
        byte[] kinds = _kinds;
        byte[] byteTexts = _byteTexts;
        byte[] text = _records.Text;
        int[] ends = _records.Ends;
        int[] firstSignals = _layout.FirstSignals;
        short[] lows = _layout.Lows;
        while (count != 0)
        {
            int item = items[--count];
            int group = groups[item];
            long word = words[item];
            long changed = word ^ shown[group];
            shown[group] = word;
            for (int signal = firstSignals[group], end = firstSignals[group + 1]; signal < end; signal++)
            {
                if ((changed & masks[signal]) == 0)
                {
                    continue;
                }

                int kind = kinds[signal];
                if (kind == 1)
                {
                    text[ends[signal] - 1] = (byte)('0' + (int)((word & masks[signal]) >>> lows[signal]));
                }
                else if (kind != General)
                {
                    Array.Copy(byteTexts, (3 * (int)((word & masks[signal]) >>> lows[signal])) + 3 - kind, text, ends[signal] - kind, kind);
                }
                else
                {
                    Rewrite(signal, words, item);
                }
            }
        }
    }

    /// <summary>The same for one group of a message that takes more than one word.</summary>
    public void PatchLong(int message, int group, long[] words, int at)
    {
        long[] shown = _shown.Words;
        int shownAt = _shown.At(message, group);
        for (int signal = _layout.FirstSignals[group], end = _layout.FirstSignals[group + 1]; signal < end; signal++)
        {
            int word = _layout.Lows[signal] >> 6;
            if (((words[at + word] ^ shown[shownAt + word]) & _masks[signal]) != 0 || _masks[signal] == -1)
            {
                Rewrite(signal, words, at);
            }
        }

        Array.Copy(words, at, shown, shownAt, _shown.WordsOf(message));
    }

    private bool IsSmallNumber(int signal)
    {
        Scales scales = _layout.Scales;
        int scale = _layout.SignalScales[signal];
        return _layout.SignalFlags[signal] == 0 && _layout.Lengths[signal] <= 8
            && scales.Factors[scale] == 1 && scales.Offsets[scale] == 0 && scales.Decimals[scale] == 0;
    }

    private void Rewrite(int signal, long[] words, int at)
    {
        byte[] text = _records.Text;
        int start = _values.Write(signal, _layout.Extract(signal, words, at), text, _records.Ends[signal]);
        if (_records.FieldStarts is int[] fieldStarts)
        {
            while (start > fieldStarts[signal])
            {
                text[--start] = (byte)' ';
            }

            return;
        }

        // What is left of a longer number ends at the padding or at the colon.
        for (int before = text[--start]; before != ' ' && before != ':'; before = text[--start])
        {
            text[start] = (byte)' ';
        }
    }
}
