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
    private readonly Fields _fields;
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
        _fields = new Fields(layout, records, records.Values, bits);
        _cutter = new PageCutter(layout, records, bits, _fields.ByteTexts, _time);
        _shown = new long[layout.GroupBytes.Length];
        for (int message = 0; message < layout.MessageCount; message++)
        {
            if (layout.NeededBytes[message] > 8)
            {
                _longFields ??= new LongFields(layout, records, bits, _fields, _cutter);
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
        int[] ends = _records.Ends;
        long[] masks = _bits.Masks;
        ushort[] shapes = _bits.Shapes;
        short[] codes = _fields.Codes;
        byte[] byteTexts = _fields.ByteTexts;
        long[] shown = _shown;
        Layout layout = _layout;
        TimeText time = _time;
        int[] headStarts = _records.HeadStarts;
        byte[] bytes = packets.Bytes;
        int filled = packets.Count;
        do
        {
            int place;
            int message;
            int group = layout.FirstGroups[message = frames.Messages[place = places[next]]];
            long word = frames.Words[place];
            if (frames.TimesUs[place] != time.TimeUs)
            {
                time.Set(frames.TimesUs[place]);
            }

            for (int number = 0; ; group = frames.GroupOf(place, number))
            {
                // The search ends with the last changed bit. It runs backward, as counters and checksums tend to come last.
                long changed = (word ^ shown[group]) & _groupMasks[group];
                shown[group] = word;
                long mask;
                for (int signal = layout.FirstSignals[group + 1]; changed != 0; changed &= ~mask)
                {
                    while ((changed & (mask = masks[shapes[--signal]])) == 0)
                    {
                    }

                    int code;
                    if ((code = codes[signal]) < Fields.OneDigit)
                    {
                        Array.Copy(byteTexts, 3 * (int)((word & mask) >>> code), text, ends[signal] - 3, 3);
                    }
                    else if (code < Fields.TwoDigits)
                    {
                        text[ends[signal] - 1] = (byte)('0' + (int)((word & mask) >>> code));
                    }
                    else if (code < Fields.Number)
                    {
                        Array.Copy(byteTexts, (3 * (int)((word & mask) >>> code)) + 1, text, ends[signal] - 2, 2);
                    }
                    else if (code < Fields.Special)
                    {
                        _fields.WriteNumber(signal, code, word & mask, text, ends[signal]);
                    }
                    else
                    {
                        _fields.Write(signal, frames.Words, place);
                        mask = code < Fields.Overlapping ? mask : ~BitsBefore(group, signal);
                    }
                }

                if (frames.IsPlain[place])
                {
                    int start = headStarts[message];
                    int head = _records.HeadSizes[message];
                    int rest = headStarts[message + 1] - start - head;
                    int name = filled + head + TimeText.Size;
                    if (name + rest > limit)
                    {
                        goto Full;
                    }

                    Array.Copy(text, start, bytes, filled, head);
                    Array.Copy(time.Bytes, 0, bytes, filled + head, TimeText.Size);
                    Array.Copy(text, start + head, bytes, name, rest);
                    filled = name + rest;
                    break;
                }

                if (number++ == frames.GroupCounts[place])
                {
                    int after = _longFields is null
                        ? _cutter.Copy(frames, place, bytes, filled, limit)
                        : _longFields.Copy(frames, place, bytes, filled, limit);
                    if (after > limit)
                    {
                        goto Full;
                    }

                    filled = after;
                    break;
                }
            }
        }
        while (++next < end);

    Full:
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
