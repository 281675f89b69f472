using DbcGate.Gateway.Basics;
using DbcGate.Gateway.Net;

namespace DbcGate.Gateway.Mqtt;

/// <summary>Whole packets on their way to the broker, gathered so that many go in one send.</summary>
internal sealed class MqttOutbox(ILink? link, int capacity) : ByteWriter(link is null ? 0 : capacity + Reserve)
{
    /// <summary>Kept free for pings and the goodbye, so that a flood of records cannot crowd them out.</summary>
    private const int Reserve = 8;

    /// <summary>How far publications may fill the buffer: not at all while the broker is away.</summary>
    public int Limit;

    /// <summary>Whether any publication may have the retain flag.</summary>
    public bool Retains = true;

    public bool IsOnline => Limit != 0;

    public int Capacity => capacity;

    public void GoOnline() => Limit = capacity;

    public void GoOffline() => Limit = Count = 0;

    /// <summary>Whether <paramref name="size"/> more bytes fit, after sending the others if need be.</summary>
    public bool MakeRoom(int size) => Count + size <= Limit || (size <= Limit && (Flush() || Count + size <= Limit));

    /// <summary>Sends the packets; false if the link is still busy with some.</summary>
    public bool Flush()
    {
        for (int sent; Count != 0 && (sent = link!.Send(Bytes, Count)) != 0;)
        {
            if ((Count -= sent) != 0)
            {
                System.Array.Copy(Bytes, sent, Bytes, 0, Count);
            }
        }

        return Count == 0;
    }

    /// <summary>Adds a packet that has no body; false if even the reserve is full.</summary>
    public bool AddBare(int first)
    {
        if (Count + 2 > Bytes.Length)
        {
            return false;
        }

        MqttPacket.AddHeader(this, first, 0);
        return true;
    }

    /// <summary>Adds a finished publication, at QoS 1 if it gets a packet id above 0; false if there is no room or no broker.</summary>
    public bool Add(ByteWriter packet, int packetId)
    {
        if (!MakeRoom(packet.Count + (packetId > 0 ? MqttPacket.IdAllowance : 0)))
        {
            return false;
        }

        int start = 0;
        if (packetId > 0)
        {
            int topic = MqttPacket.TopicStart(packet.Bytes);
            start = MqttPacket.PayloadStart(packet.Bytes);
            MqttPacket.AddPublishHeader(this, packet.Bytes, topic, start - topic, packet.Count - start, packetId, false);
        }

        Add(packet.Bytes, start, packet.Count - start);
        return true;
    }

    /// <summary>Adds a publication at QoS 0; false if there is no room or no broker.</summary>
    public bool Publish(byte[] topic, byte[] payload, int start, int size, bool retain)
    {
        if (!MakeRoom(MqttPacket.PublishSize(topic.Length, size)))
        {
            return false;
        }

        MqttPacket.AddPublishHeader(this, topic, 0, topic.Length, size, 0, retain && Retains);
        Add(payload, start, size);
        return true;
    }
}
