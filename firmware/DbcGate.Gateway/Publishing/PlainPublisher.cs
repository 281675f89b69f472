using System;
using DbcGate.Codec;
using DbcGate.Gateway.Mqtt;
using DbcGate.Gateway.Policy;
using DbcGate.Gateway.Records;

namespace DbcGate.Gateway.Publishing;

/// <summary>The hot path of the <see cref="Publisher"/>: a plain message's prepared packet is patched, and goes out in one copy.</summary>
internal sealed class PlainPublisher(
    Publisher owner, Layout layout, Slots slots, Counters counters, RecordPatcher patcher, TimeText time, UdpOutput? udp)
{
    private readonly RecordText _records = owner.Records;

    /// <summary>Makes a message end with one of its signals: the others are not published, and their bits do not count.</summary>
    public void CutAfter(int message, int signal)
    {
        _records.CutAfter(message, signal);
        patcher.CutAfter(layout.FirstGroups[message], signal);
    }

    /// <summary>Publishes the own slots of the first <paramref name="count"/> messages, each of which is listed at most once.</summary>
    public void Publish(int[] messages, int count)
    {
        patcher.Patch(messages, count, layout.FirstGroups, slots.Payloads.Words);
        RecordText records = _records;
        byte[] text = records.Text;
        int[] jsonStarts = records.JsonStarts;
        int[] packetStarts = records.PacketStarts;
        int[] packetSizes = records.PacketSizes;
        long[] times = slots.TimesUs;
        byte[] states = slots.States;
        byte[] timeText = time.Bytes;
        MqttOutbox outbox = owner.Outbox;
        int filled = outbox.Count;
        int limit = outbox.Limit;
        long shownUs = time.TimeUs;
        int published = count;
        for (int i = 0; i < count; i++)
        {
            int message = messages[i];
            if (times[message] != shownUs)
            {
                time.Set(shownUs = times[message]);
            }

            Array.Copy(timeText, 0, text, jsonStarts[message] + RecordText.TimeOffset, TimeText.Width);
            int size = packetSizes[message];
            if (filled + size > limit)
            {
                outbox.Count = filled;
                bool hasRoom = outbox.MakeRoom(size);
                filled = outbox.Count;
                if (!hasRoom)
                {
                    published--;
                    owner.Miss(message, text, jsonStarts[message], records.JsonSize(message));
                    continue;
                }
            }

            Array.Copy(text, packetStarts[message], outbox.Bytes, filled, size);
            filled += size;
            states[message] = SlotState.Sent;
            udp?.AddLine(text, jsonStarts[message], records.JsonSize(message), false);
        }

        outbox.Count = filled;
        counters.Published += published;
    }
}
