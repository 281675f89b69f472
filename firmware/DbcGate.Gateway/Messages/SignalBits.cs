using DbcGate.Codec;

namespace DbcGate.Gateway.Messages;

/// <summary>Where each published signal lies, worked out once, so that payloads can be compared without being decoded.</summary>
internal sealed class SignalBits
{
    /// <summary>In <see cref="Masks"/>: the signal fills a word or spans two, so only its values can be compared.</summary>
    public const long Spans = -1;

    /// <summary>More than there are lengths at each position in a word, in both byte orders.</summary>
    private const int MostShapes = 2 * 64 * 64;

    /// <summary>By signal: which of <see cref="Masks"/> is its own. Many signals lie alike, and a mask takes four times the room.</summary>
    public readonly ushort[] Shapes;

    /// <summary>The distinct sets of bits that signals have within the word of their lowest bit. A hidden signal has none.</summary>
    public readonly long[] Masks;

    /// <summary>By group: the masks of its signals together.</summary>
    public readonly long[] GroupMasks;

    private readonly Layout _layout;
    private readonly long[] _scratch;

    public SignalBits(Layout layout)
    {
        _layout = layout;
        _scratch = new long[layout.MostWords + 1];
        Shapes = new ushort[layout.Lows.Length];
        long[] masks = new long[Shapes.Length < MostShapes ? Shapes.Length : MostShapes];
        int count = 0;
        for (int signal = 0; signal < Shapes.Length; signal++)
        {
            long mask = masks[count] = (layout.SignalFlags[signal] & TableFormat.Hidden) != 0 ? 0 : BitsOf(signal);
            int shape = 0;
            while (masks[shape] != mask)
            {
                shape++;
            }

            Shapes[signal] = (ushort)shape;
            count += shape == count ? 1 : 0;
        }

        Masks = new long[count];
        System.Array.Copy(masks, Masks, count);
        GroupMasks = new long[layout.GroupBytes.Length];
        for (int group = 0; group < GroupMasks.Length; group++)
        {
            GroupMasks[group] = MaskOf(group, StoredFrames.Whole);
        }
    }

    /// <summary>Whether a signal is in the record of a payload of this length.</summary>
    public bool IsIn(int signal, int length) =>
        Masks[Shapes[signal]] != 0 && (length == StoredFrames.Whole || _layout.BytesFor(signal) <= length);

    public long MaskOf(int signal) => Masks[Shapes[signal]];

    /// <summary>As in <see cref="Masks"/>, for a hidden signal too.</summary>
    public long BitsOf(int signal)
    {
        long[] words = _scratch;
        int word = _layout.Lows[signal] >> 6;
        System.Array.Clear(words, 0, words.Length);
        _layout.Insert(signal, -1, words, 0);
        return words[word + 1] != 0 || (word > 0 && words[word - 1] != 0) ? Spans : words[word];
    }

    /// <summary>The masks of those signals of a group that a payload of this length holds, together; 0 if it holds none.</summary>
    public long MaskOf(int group, int length)
    {
        long bits = 0;
        for (int signal = _layout.FirstSignals[group], end = _layout.FirstSignals[group + 1]; signal < end; signal++)
        {
            bits |= IsIn(signal, length) ? Masks[Shapes[signal]] : 0;
        }

        return bits;
    }

    /// <summary>The first published signal from <paramref name="signal"/> on in which two payloads differ, or else the end.</summary>
    public int NextChanged(int signal, int end, long[] words, int at, long[] others, int othersAt)
    {
        long[] masks = Masks;
        short[] lows = _layout.Lows;
        for (; signal < end; signal++)
        {
            long mask = masks[Shapes[signal]];
            int word = lows[signal] >> 6;
            if (mask == Spans
                ? _layout.Extract(signal, words, at) != _layout.Extract(signal, others, othersAt)
                : ((words[at + word] ^ others[othersAt + word]) & mask) != 0)
            {
                break;
            }
        }

        return signal;
    }
}
