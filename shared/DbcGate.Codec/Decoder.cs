using System;

namespace DbcGate.Codec;

/// <summary>
/// Decodes frames by a <see cref="Table"/>. It holds the values of the last frame until the next one, and allocates nothing
/// for a frame. Use one for each thread.
/// </summary>
public sealed class Decoder
{
    private readonly Layout _layout;
    private readonly PageSelector _selector;
    private readonly ValueText _text;
    private readonly byte[] _padded = new byte[TableFormat.MaxPayloadBytes];
    private readonly long[] _words = new long[TableFormat.MaxPayloadBytes / 8];
    private readonly int[] _signals;
    private readonly long[] _raws;

    /// <summary>For each signal, whether its text is simply its raw value.</summary>
    private readonly bool[] _isVerbatim;

    /// <summary>Creates a decoder for a table.</summary>
    public Decoder(Table table)
    {
        _layout = table.Layout;
        _selector = new PageSelector(_layout);
        _text = new ValueText(_layout);
        int most = 0;
        for (int message = 0; message < _layout.MessageCount; message++)
        {
            int signals = _layout.FirstSignalOf(message + 1) - _layout.FirstSignalOf(message);
            most = signals > most ? signals : most;
        }

        _signals = new int[most];
        _raws = new long[most];
        _isVerbatim = new bool[table.SignalCount];
        Scales scales = _layout.Scales;
        bool usesExtras = (_layout.TableFlags & (TableFormat.ShowLabels | TableFormat.Clamp)) != 0;
        int special = usesExtras ? TableFormat.Wide | TableFormat.HasExtra : TableFormat.Wide;
        for (int signal = 0; signal < _isVerbatim.Length; signal++)
        {
            int scale = _layout.SignalScales[signal];
            _isVerbatim[signal] = (_layout.SignalFlags[signal] & special) == 0
                && scales.Factors[scale] == 1 && scales.Offsets[scale] == 0 && scales.Decimals[scale] == 0;
        }
    }

    /// <summary>The last frame's message, or -1 if it was unknown or a remote frame.</summary>
    public int Message { get; private set; } = -1;

    /// <summary>The address of the last frame's sender if its message is a J1939 one, else -1.</summary>
    public int Source { get; private set; } = -1;

    /// <summary>How many values the last frame gave.</summary>
    public int Count { get; private set; }

    /// <summary>Decodes a frame and returns how many values it gave: those of the signals that are present and arrived whole.</summary>
    /// <param name="id">The identifier, plus <see cref="FrameId.Extended"/> for a 29-bit one.</param>
    /// <param name="data">Holds the payload.</param>
    /// <param name="offset">Where the payload starts.</param>
    /// <param name="length">The payload's length in bytes.</param>
    public int Decode(int id, byte[] data, int offset, int length)
    {
        if (id < 0 || offset < 0 || length < 0 || length > data.Length - offset)
        {
            throw new ArgumentException("The identifier is negative, or the payload lies outside the data.");
        }

        Layout layout = _layout;
        int message = layout.Index.Find(id);
        if (message < 0 || layout.NeededBytes[message] == 0)
        {
            Message = Source = -1;
            return Count = 0;
        }

        Message = message;
        Source = (layout.MessageFlags[message] & TableFormat.J1939) != 0 ? id & 0xFF : -1;
        int needed = layout.NeededBytes[message];
        LoadWords(data, offset, length < needed ? length : needed);
        if (needed <= 8 && length >= needed && layout.FirstSwitches[message] == layout.FirstSwitches[message + 1])
        {
            return Count = DecodeWord(layout.FirstGroups[message], _words[0]);
        }

        int count = 0;
        for (int i = 0, groups = _selector.Select(message, _words, 0, length); i < groups; i++)
        {
            int group = _selector.Groups[i];
            bool whole = length >= layout.GroupBytes[group];
            for (int signal = layout.FirstSignals[group], end = layout.FirstSignals[group + 1]; signal < end; signal++)
            {
                if ((layout.SignalFlags[signal] & TableFormat.Hidden) == 0 && (whole || length >= layout.BytesFor(signal)))
                {
                    _signals[count] = signal;
                    _raws[count++] = layout.Extract(signal, _words, 0);
                }
            }
        }

        return Count = count;
    }

    /// <summary>The signal of a value, by its number in the table.</summary>
    /// <param name="index">From 0 up to <see cref="Count"/>.</param>
    public int Signal(int index) => _signals[Checked(index)];

    /// <summary>A raw value. That of a float, and that of an unsigned signal of 64 bits, is its bits.</summary>
    /// <param name="index">From 0 up to <see cref="Count"/>.</param>
    public long Raw(int index) => _raws[Checked(index)];

    /// <summary>A physical value as a record has it: an exact decimal, <c>null</c>, or a quoted label if the table shows labels.</summary>
    /// <param name="index">From 0 up to <see cref="Count"/>.</param>
    public string Text(int index)
    {
        byte[] buffer = new byte[_text.Width(Signal(index))];
        int start = WriteText(index, buffer, buffer.Length);
        return Utf8.ToText(buffer, start, buffer.Length - start);
    }

    /// <summary>The most bytes that <see cref="WriteText"/> writes for a signal.</summary>
    internal int TextWidth(int signal) => _text.Width(signal);

    /// <summary>Writes <see cref="Text"/> as UTF-8 so that it ends before <paramref name="end"/>, and returns where it starts.</summary>
    internal int WriteText(int index, byte[] buffer, int end)
    {
        int signal = _signals[index];
        long raw = _raws[index];

        // Most values of a real bus are flags and states of one digit.
        if (raw >= 0 && raw <= 9 && _isVerbatim[signal])
        {
            buffer[--end] = (byte)('0' + (int)raw);
            return end;
        }

        return _text.Write(signal, raw, buffer, end);
    }

    private int Checked(int index) => index >= 0 && index < Count ? index : throw new ArgumentOutOfRangeException(nameof(index));

    /// <summary>
    /// The usual frame: whole, within eight bytes and not multiplexed. With the bytes reversed once, a Motorola signal is one run of
    /// bits like an Intel one, which takes a PC about half the time of <see cref="Layout.Extract"/>.
    /// </summary>
    private int DecodeWord(int group, long word)
    {
        long reversed = ((word & 0x00FF00FF00FF00FF) << 8) | ((word >> 8) & 0x00FF00FF00FF00FF);
        reversed = ((reversed & 0x0000FFFF0000FFFF) << 16) | ((reversed >> 16) & 0x0000FFFF0000FFFF);
        reversed = (reversed << 32) | ((reversed >> 32) & 0xFFFFFFFFL);
        Layout layout = _layout;
        short[] lows = layout.Lows;
        byte[] lengths = layout.Lengths;
        byte[] allFlags = layout.SignalFlags;
        int[] signals = _signals;
        long[] raws = _raws;
        int count = 0;
        for (int signal = layout.FirstSignals[group], end = layout.FirstSignals[group + 1]; signal < end; signal++)
        {
            int flags = allFlags[signal];
            if ((flags & TableFormat.Hidden) == 0)
            {
                int spare = 64 - lengths[signal];
                long top = (flags & TableFormat.Motorola) != 0 ? reversed << (spare - (lows[signal] ^ 56)) : word << (spare - lows[signal]);
                signals[count] = signal;
                raws[count++] = (flags & TableFormat.Signed) != 0 ? top >> spare : top >>> spare;
            }
        }

        return count;
    }

    private void LoadWords(byte[] data, int offset, int bytes)
    {
        if (((bytes + 7) & ~7) > data.Length - offset)
        {
            Array.Copy(data, offset, _padded, 0, bytes);
            data = _padded;
            offset = 0;
        }

        for (int position = 0; position < bytes; position += 8)
        {
            _words[position >> 3] = BitConverter.ToInt64(data, offset + position);
        }
    }
}
