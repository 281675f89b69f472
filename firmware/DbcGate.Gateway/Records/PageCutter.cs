using System;
using DbcGate.Codec;
using DbcGate.Gateway.Messages;
using DbcGate.Gateway.Mqtt;

namespace DbcGate.Gateway.Records;

/// <summary>Copies a packet that is not simply its message's whole text: that of a page, a short frame or a J1939 sender.</summary>
internal sealed class PageCutter(Layout layout, RecordText records, SignalBits bits, byte[] byteTexts, TimeText time)
{
    /// <summary>Writes a stored frame's packet at <paramref name="at"/>, and returns where it ends; past the limit if it did not fit.</summary>
    public int Copy(StoredFrames frames, int place, byte[] bytes, int at, int limit)
    {
        byte[] text = records.Text;
        int[] ends = records.Ends;
        int[] firstSignals = layout.FirstSignals;
        int message = frames.Messages[place];
        int length = frames.Lengths[place];
        int head = records.HeadSizes[message];
        int start = records.HeadStarts[message] + head;
        int body = start + records.NameSizes[message];
        if (frames.Senders[place] >= 0)
        {
            Array.Copy(byteTexts, 3 * frames.Senders[place], text, body - RecordText.SourceGap - 3, 3);
        }

        // From its name on, the packet is a few runs of the text. Those that follow one another are one.
        int packet = at;
        at += head + TimeText.Size;
        int brace = at + body - start;
        int end = body;
        int group = layout.FirstGroups[message];
        int first = firstSignals[group];
        long missing = length < 8 ? -1L << (8 * length) : 0;
        bool isWord = layout.NeededBytes[message] <= 8;
        for (int index = place * frames.GroupStride, last = index + frames.GroupCounts[place]; ; group = frames.Groups[index++])
        {
            for (int signal = firstSignals[group], after = firstSignals[group + 1]; signal < after; signal++)
            {
                int from = signal == first ? body : ends[signal - 1];
                if (length == StoredFrames.Whole)
                {
                    signal = after - 1;
                }
                else if (isWord ? (bits.Masks[bits.Shapes[signal]] & missing) != 0 : !bits.IsIn(signal, length))
                {
                    continue;
                }

                if (from != end)
                {
                    if (at + end - start > limit)
                    {
                        return limit + 1;
                    }

                    Array.Copy(text, start, bytes, at, end - start);
                    at += end - start;
                    start = from;
                }

                end = ends[signal];
            }

            if (index == last)
            {
                break;
            }
        }

        // The last run brings two bytes more, which become the closing braces.
        int size = end + 2 - start;
        if (at + size > limit)
        {
            return limit + 1;
        }

        Array.Copy(text, start, bytes, at, size);
        at += size;
        Array.Copy(text, records.HeadStarts[message], bytes, packet, head);
        Array.Copy(time.Bytes, 0, bytes, packet + head, TimeText.Size);
        bytes[brace] = (byte)'{';
        bytes[at - 2] = bytes[at - 1] = (byte)'}';
        return MqttPacket.Shorten(bytes, packet, at);
    }
}
