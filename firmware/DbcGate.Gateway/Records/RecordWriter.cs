using System;
using DbcGate.Codec;
using DbcGate.Gateway.Basics;
using DbcGate.Gateway.Messages;

namespace DbcGate.Gateway.Records;

/// <summary>
/// The record stage: turns stored frames into MQTT packets. It patches the values that changed into the message's
/// <see cref="RecordText"/>, and copies the parts that the frame holds.
/// </summary>
internal sealed class RecordWriter
{
    private readonly Layout _layout;
    private readonly RecordText _records;
    private readonly SignalBits _bits;
    private readonly FieldWriter _writer;
    private readonly PageCutter _cutter;
    private readonly LongFields? _longFields;
    private readonly TimeText _time = new();

    /// <summary>By group: the bits of its published signals. Long messages have none here.</summary>
    private readonly long[] _groupMasks;

    /// <summary>By group: the word that its fields show.</summary>
    private readonly long[] _shown;

    public RecordWriter(Layout layout, RecordText records, SignalBits bits)
    {
        _layout = layout;
        _records = records;
        _bits = bits;
        _writer = new FieldWriter(layout, records);
        _cutter = new PageCutter(layout, records, bits, _time);
        _shown = new long[layout.GroupBytes.Length];
        for (int message = 0; message < layout.MessageCount; message++)
        {
            if (layout.NeededBytes[message] > 8)
            {
                _longFields ??= new LongFields(layout, records, bits, _writer, _cutter);
            }
        }

        _groupMasks = _longFields is null ? bits.GroupMasks : WithoutLongMessages(bits.GroupMasks);
    }

    /// <summary>
    /// Appends a packet for each of the places from <paramref name="next"/> up to <paramref name="end"/>, as far as
    /// <paramref name="limit"/> lets <paramref name="packets"/> fill. Returns the index of the first that did not fit, or else the end.
    /// </summary>
    /// <remarks>It takes many at once, in one method, because on nanoCLR a call or loading the arrays costs as much as a field.</remarks>
    public int Write(StoredFrames frames, ushort[] places, int next, int end, ByteWriter packets, int limit)
    {
        byte[] text = _records.Text;
        long[] masks = _bits.Masks;
        ushort[] shapes = _bits.Shapes;
        int[] fields = _records.Fields;
        int filled = packets.Count;
        do
        {
            int place;
            int message;
            int at;
            int group = _layout.FirstGroups[message = frames.Messages[place = places[next]]];
            int start = _records.HeadStarts[message];
            long word = frames.Words[place];
            if (frames.TimesUs[place] != _time.TimeUs)
            {
                _time.Set(frames.TimesUs[place]);
            }

            for (int number = 0; ; group = frames.GroupOf(place, number))
            {
                // The search ends with the last changed bit. It runs backward, as counters and checksums tend to come last.
                long changed = (word ^ _shown[group]) & _groupMasks[group];
                _shown[group] = word;
                long mask;
                for (int signal = _layout.FirstSignals[group + 1], field, value; changed != 0; changed &= ~mask)
                {
                    while ((changed & (mask = masks[shapes[--signal]])) == 0)
                    {
                    }

                    switch (((field = fields[signal]) >> Field.KindShift) & Field.KindMask)
                    {
                        case Field.OneDigit:
                            text[start + (field >>> Field.EndShift) - 1] = (byte)('0' + (int)((word & mask) >>> field));
                            break;
                        case Field.TwoDigits:
                            value = (int)((word & mask) >>> field);
                            text[at = start + (field >>> Field.EndShift) - 1] = (byte)('0' + (value % 10));
                            text[at - 1] = (byte)(value > 9 ? '0' + (value / 10) : ' ');
                            break;
                        case Field.ThreeDigits:
                            value = (int)((word & mask) >>> field);
                            text[at = start + (field >>> Field.EndShift) - 1] = (byte)('0' + (value % 10));
                            text[at - 1] = (byte)(value > 9 ? '0' + (value / 10 % 10) : ' ');
                            text[at - 2] = (byte)(value > 99 ? '0' + (value / 100) : ' ');
                            break;
                        case Field.Number:
                            _writer.WriteNumber(signal, word << field, text, start + (field >>> Field.EndShift));
                            break;
                        case Field.PairNumber:
                            _writer.WriteNumber(signal, ((word & mask) * 0x10001) << field, text, start + (field >>> Field.EndShift));
                            break;
                        case Field.ReversedNumber:
                            _writer.WriteNumber(signal, Layout.Reversed(word) << field, text, start + (field >>> Field.EndShift));
                            break;
                        case Field.Special:
                            _writer.Write(message, signal, frames.Words, place);
                            break;
                        default:
                            _writer.Write(message, signal, frames.Words, place);
                            mask = ~BitsBefore(group, signal);
                            break;
                    }
                }

                if (frames.IsPlain[place] || number++ == frames.GroupCounts[place])
                {
                    break;
                }
            }

            int after;
            if (!frames.IsPlain[place])
            {
                after = _longFields is null
                    ? _cutter.Copy(frames, place, packets.Bytes, filled, limit)
                    : _longFields.Copy(frames, place, packets.Bytes, filled, limit);
                if (after > limit)
                {
                    break;
                }
            }
            else if ((after = filled + TimeText.Size + _records.HeadStarts[message + 1] - start) <= limit)
            {
                Array.Copy(text, start, packets.Bytes, filled, at = _records.HeadSizes[message]);
                Array.Copy(_time.Bytes, 0, packets.Bytes, filled += at, TimeText.Size);
                Array.Copy(text, start + at, packets.Bytes, filled += TimeText.Size, after - filled);
            }
            else
            {
                break;
            }

            filled = after;
        }
        while (++next < end);

        packets.Count = filled;
        return next;
    }

    private long[] WithoutLongMessages(long[] groupMasks)
    {
        long[] masks = new long[groupMasks.Length];
        for (int message = 0; message < _layout.MessageCount; message++)
        {
            int first = _layout.FirstGroups[message];
            Array.Copy(groupMasks, first, masks, first, _layout.NeededBytes[message] > 8 ? 0 : _layout.FirstGroups[message + 1] - first);
        }

        return masks;
    }

    private long BitsBefore(int group, int signal)
    {
        long bits = 0;
        for (int first = _layout.FirstSignals[group]; signal > first;)
        {
            bits |= _bits.MaskOf(--signal);
        }

        return bits;
    }
}
