using DbcGate.Gateway.Basics;

namespace DbcGate.Gateway.Mqtt;

/// <summary>The packets of MQTT 3.1.1 that the gateway uses.</summary>
internal static class MqttPacket
{
    // First bytes, with the flags that the standard fixes.
    public const int Connect = 0x10;
    public const int ConnAck = 0x20;
    public const int Publish = 0x30;
    public const int PubAck = 0x40;
    public const int Subscribe = 0x82;
    public const int SubAck = 0x90;
    public const int PingRequest = 0xC0;
    public const int PingResponse = 0xD0;
    public const int Disconnect = 0xE0;

    // A publication's flags.
    public const int Retain = 1;
    public const int AtLeastOnce = 2;

    /// <summary>The most that a packet id adds to a publication: its two bytes, and one more for the length.</summary>
    public const int IdAllowance = 3;

    private const int CleanSession = 0x02;
    private const int HasWill = 0x04;
    private const int WillRetain = 0x20;
    private const int HasPassword = 0x40;
    private const int HasUser = 0x80;

    /// <summary>The size of a publication without a packet id.</summary>
    public static int PublishSize(int topicSize, int payloadSize) => Size(2 + topicSize + payloadSize);

    /// <summary>Writes all of a publication but its payload. With a <paramref name="packetId"/> above 0 it has QoS 1.</summary>
    public static void AddPublishHeader(
        ByteWriter writer, byte[] topic, int topicStart, int topicSize, int payloadSize, int packetId, bool retain)
    {
        int first = Publish | (packetId > 0 ? AtLeastOnce : 0) | (retain ? Retain : 0);
        AddHeader(writer, first, topicSize + payloadSize + (packetId > 0 ? 4 : 2));
        AddShort(writer, topicSize);
        writer.Add(topic, topicStart, topicSize);
        if (packetId > 0)
        {
            AddShort(writer, packetId);
        }
    }

    /// <summary>A CONNECT for a clean session with a will. The standard allows no password without a user.</summary>
    public static byte[] ConnectPacket(
        byte[] clientId, int keepAliveSeconds, byte[] willTopic, byte[] will, bool retain, byte[]? user, byte[]? password)
    {
        password = user is null ? null : password;
        int size = 16 + clientId.Length + willTopic.Length + will.Length + (user is null ? 0 : user.Length + 2)
            + (password is null ? 0 : password.Length + 2);
        var writer = new ByteWriter(Size(size));
        AddHeader(writer, Connect, size);
        AddShort(writer, 4);
        writer.Add("MQTT");
        writer.Add(4);
        writer.Add(
            CleanSession | HasWill | (retain ? WillRetain : 0) | (user is null ? 0 : HasUser) | (password is null ? 0 : HasPassword));
        AddShort(writer, keepAliveSeconds);
        AddField(writer, clientId);
        AddField(writer, willTopic);
        AddField(writer, will);
        AddField(writer, user);
        AddField(writer, password);
        return writer.Bytes;
    }

    public static int SubscribeSize(byte[] filter) => Size(filter.Length + 5);

    /// <summary>Subscribes at QoS 0, so that the broker never delivers a message twice.</summary>
    public static void AddSubscribe(ByteWriter writer, int packetId, byte[] filter)
    {
        AddHeader(writer, Subscribe, filter.Length + 5);
        AddShort(writer, packetId);
        AddField(writer, filter);
        writer.Add(0);
    }

    /// <summary>Writes the first byte and the remaining length: seven bits a byte, lowest first. Returns where they end.</summary>
    private static int WriteHeader(byte[] bytes, int position, int first, int remaining)
    {
        bytes[position++] = (byte)first;
        for (; remaining >= 0x80; remaining >>= 7)
        {
            bytes[position++] = (byte)(remaining | 0x80);
        }

        bytes[position] = (byte)remaining;
        return position + 1;
    }

    public static void AddHeader(ByteWriter writer, int first, int remaining) =>
        writer.Count = WriteHeader(writer.Bytes, writer.Count, first, remaining);

    /// <summary>Mends the header of a packet that has lost bytes and ends at <paramref name="end"/>. Returns its new end.</summary>
    public static int Shorten(byte[] bytes, int start, int end)
    {
        int body = BodyStart(bytes, start);
        int at = WriteHeader(bytes, start, bytes[start], end - body);
        if (at != body)
        {
            System.Array.Copy(bytes, body, bytes, at, end - body);
        }

        return at + end - body;
    }

    /// <summary>Where the topic starts in a publication that starts at byte 0.</summary>
    public static int TopicStart(byte[] packet) => BodyStart(packet, 0) + 2;

    /// <summary>Where the payload starts in a publication without a packet id that starts at byte 0.</summary>
    public static int PayloadStart(byte[] packet)
    {
        int topic = TopicStart(packet);
        return topic + (packet[topic - 2] << 8) + packet[topic - 1];
    }

    /// <summary>The size of a packet whose remaining length this is.</summary>
    private static int Size(int remaining) => remaining + (remaining < 1 << 7 ? 2 : remaining < 1 << 14 ? 3 : remaining < 1 << 21 ? 4 : 5);

    /// <summary>Where the header ends of the packet at <paramref name="start"/>.</summary>
    private static int BodyStart(byte[] bytes, int start)
    {
        int position = start + 1;
        while (bytes[position] >= 0x80)
        {
            position++;
        }

        return position + 1;
    }

    private static void AddShort(ByteWriter writer, int value)
    {
        writer.Bytes[writer.Count] = (byte)(value >> 8);
        writer.Bytes[writer.Count + 1] = (byte)value;
        writer.Count += 2;
    }

    private static void AddField(ByteWriter writer, byte[]? field)
    {
        if (field is not null)
        {
            AddShort(writer, field.Length);
            writer.Add(field);
        }
    }
}
