using System;
using DbcGate.Codec;
using DbcGate.Gateway.Messages;
using DbcGate.Gateway.Mqtt;

namespace DbcGate.Gateway.Records;

/// <summary>Copies a packet that is not simply its message's whole text: that of a page, a short frame or a J1939 sender.</summary>
internal sealed class PageCutter(Layout layout, RecordText records, SignalBits bits, TimeText time)
{
    /// <summary>Writes a stored frame's packet at <paramref name="packet"/>. Returns where it ends, or more than the limit.</summary>
    public int Copy(StoredFrames frames, int place, byte[] bytes, int packet, int limit)
    {
        // From its name on, the packet is a few runs of the text, counted here from the head. Those that follow one another are one.
        int message = frames.Messages[place];
        int head = records.HeadStarts[message];
        int start = records.HeadSizes[message];
        int end = start + records.NameSizes[message];
        int body = end;
        int at = packet + start + TimeText.Size;
        int length = frames.Lengths[place];
        for (int number = 0, group = layout.FirstGroups[message]; ; group = frames.GroupOf(place, number))
        {
            for (int signal = layout.FirstSignals[group], after = layout.FirstSignals[group + 1]; signal < after; signal++)
            {
                int from = signal == layout.FirstSignals[layout.FirstGroups[message]]
                    ? body
                    : records.Fields[signal - 1] >>> Field.EndShift;
                if (length == StoredFrames.Whole)
                {
                    signal = after - 1;
                }
                else if (layout.NeededBytes[message] <= 8
                    ? bits.Masks[bits.Shapes[signal]] >>> (8 * length) != 0
                    : !bits.IsIn(signal, length))
                {
                    continue;
                }

                if (from != end)
                {
                    if (at + end - start > limit)
                    {
                        return limit + 1;
                    }

                    Array.Copy(records.Text, head + start, bytes, at, end - start);
                    at += end - start;
                    start = from;
                }

                end = records.Fields[signal] >>> Field.EndShift;
            }

            if (number++ == frames.GroupCounts[place])
            {
                break;
            }
        }

        if (at + end - start + 2 > limit)
        {
            return limit + 1;
        }

        Array.Copy(records.Text, head + start, bytes, at, end - start);
        at += end - start;
        bytes[at] = bytes[at + 1] = (byte)'}';
        Array.Copy(records.Text, head, bytes, packet, start = records.HeadSizes[message]);
        Array.Copy(time.Bytes, 0, bytes, packet + start, TimeText.Size);
        bytes[body += packet + TimeText.Size] = (byte)'{';
        if (frames.Senders is not null && frames.Senders[place] >= 0)
        {
            Digits.Write(frames.Senders[place], 0, bytes, body - RecordText.SourceGap);
        }

        return MqttPacket.Shorten(bytes, packet, at + 2);
    }
}
