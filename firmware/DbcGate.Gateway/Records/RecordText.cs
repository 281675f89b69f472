using DbcGate.Codec;
using DbcGate.Gateway.Basics;
using DbcGate.Gateway.Messages;
using DbcGate.Gateway.Mqtt;

namespace DbcGate.Gateway.Records;

/// <summary>
/// Every message's MQTT packet, written once with a field of fixed width for each value. Publishing is then patching the values
/// that changed and copying, which on nanoCLR costs a fraction of writing the text anew.
/// </summary>
/// <remarks>
/// The opening of the JSON is alike in all, so it is kept once, in <see cref="TimeText"/>, and goes between head and name.
/// <code>
/// | header | topic |{"time":1700000000.125000,"message":|"Engine","signals":{"Speed": 2000,"Pedal":26.4}}
/// ^ head            ^ opening                            ^ name             ^ body        ^ end        ^ end
/// </code>
/// </remarks>
internal sealed class RecordText
{
    /// <summary>From the end of a J1939 sender's field, which is three bytes wide, to the body.</summary>
    public const int SourceGap = 11;

    private const int SourceSize = 13;

    public readonly ValueText Values;
    public readonly byte[] Text;

    /// <summary>By message, and then the end of the text.</summary>
    public readonly int[] HeadStarts;

    /// <summary>By message: from its head to its name, and from that to its body. Names are too short to overflow these.</summary>
    public readonly ushort[] HeadSizes;
    public readonly ushort[] NameSizes;

    /// <summary>Each signal's <see cref="Field"/>. Its part of the text starts at the end of the one before, or at the body.</summary>
    public readonly int[] Fields;

    /// <summary>Where each field starts; null unless some may hold labels, whose start cannot be told from their text.</summary>
    public readonly int[]? FieldStarts;

    private readonly Layout _layout;

    public RecordText(Table table, Topics topics, SignalBits bits)
    {
        _layout = table.Layout;
        ValueText values = Values = new ValueText(_layout);
        HeadStarts = new int[table.MessageCount + 1];
        HeadSizes = new ushort[table.MessageCount];
        NameSizes = new ushort[table.MessageCount];
        Fields = new int[table.SignalCount];
        FieldStarts = _layout.Extras is null ? null : new int[table.SignalCount];
        int total = 0;
        for (int message = 0; message < table.MessageCount; message++)
        {
            int topicSize = topics.OfMessage(table.MessageNameBytes(message)).Length;
            int restSize = SizeFromName(table, message, values);
            HeadSizes[message] = (ushort)(MqttPacket.PublishSize(topicSize, TimeText.Size + restSize) - TimeText.Size - restSize);
            if (HeadSizes[message] + restSize > Field.LastEnd)
            {
                throw new TableException(
                    "The text of message " + table.MessageName(message) + " would take over 8 MB. Choose fewer signals, or no labels.");
            }

            total = HeadStarts[message + 1] = total + HeadSizes[message] + restSize;
        }

        for (int group = 0; group < _layout.GroupBytes.Length; group++)
        {
            long earlier = 0;
            for (int signal = _layout.FirstSignals[group]; signal < _layout.FirstSignals[group + 1]; signal++)
            {
                Fields[signal] = Field.Of(_layout, signal, overlaps: (earlier & bits.MaskOf(signal)) != 0);
                earlier |= bits.MaskOf(signal);
            }
        }

        var writer = new ByteWriter(total);
        Text = writer.Bytes;
        for (int message = 0; message < table.MessageCount; message++)
        {
            byte[] topic = topics.OfMessage(table.MessageNameBytes(message));
            MqttPacket.AddPublishHeader(writer, topic, 0, topic.Length, PacketSize(message) - HeadSizes[message], 0, false);
            AddJson(writer, table, message, values);
            int size = LargestPacketOf(message);
            LargestPacket = size > LargestPacket ? size : LargestPacket;
        }
    }

    /// <summary>No frame's packet is larger.</summary>
    public int LargestPacket { get; }

    public int PacketSize(int message) => HeadStarts[message + 1] - HeadStarts[message] + TimeText.Size;

    public int LargestPacketOf(int message) =>
        (_layout.MessageFlags[message] & TableFormat.Multiplexed) != 0 ? LargestPage(message) : PacketSize(message);

    /// <summary>Where a message's name, as a JSON string, starts.</summary>
    public int NameStart(int message) => HeadStarts[message] + HeadSizes[message];

    public int BodyStart(int message) => NameStart(message) + NameSizes[message];

    public int NameEnd(int message) => BodyStart(message) - SourceGap - (HasSource(message) ? SourceSize : 0);

    /// <summary>Where a signal's field ends in the text.</summary>
    public int EndOf(int message, int signal) => HeadStarts[message] + (Fields[signal] >>> Field.EndShift);

    public void SetEnd(int message, int signal, int end) => Fields[signal] = Field.WithEnd(Fields[signal], end - HeadStarts[message]);

    public bool HasSource(int message) => (_layout.MessageFlags[message] & TableFormat.J1939) != 0;

    private bool IsShown(int signal) => (_layout.SignalFlags[signal] & TableFormat.Hidden) == 0;

    /// <summary>A switch whose cases do not overlap adds at most one group to the unmultiplexed one.</summary>
    private int LargestPage(int message)
    {
        Layout layout = _layout;
        int root = layout.FirstGroups[message];
        int size = EndOfGroup(message, root) + 2 - HeadStarts[message] + TimeText.Size;
        for (int index = layout.FirstSwitches[message]; index < layout.FirstSwitches[message + 1]; index++)
        {
            int most = 0;
            for (int item = layout.FirstCases[index]; item < layout.FirstCases[index + 1]; item++)
            {
                int part = EndOfGroup(message, layout.CaseGroups[item]) - EndOfGroup(message, layout.CaseGroups[item] - 1);
                most = part > most ? part : most;
            }

            size += most;
            if (layout.SwitchOverlaps[index] || size > PacketSize(message))
            {
                return PacketSize(message);
            }
        }

        return size;
    }

    private int EndOfGroup(int message, int group) =>
        _layout.FirstSignals[group + 1] == _layout.FirstSignalOf(message)
            ? BodyStart(message)
            : EndOf(message, _layout.FirstSignals[group + 1] - 1);

    private int SizeFromName(Table table, int message, ValueText values)
    {
        int size = JsonString.Size(table.MessageNameBytes(message)) + (HasSource(message) ? SourceSize : 0) + SourceGap + 2;
        for (int signal = _layout.FirstSignalOf(message), end = _layout.FirstSignalOf(message + 1); signal < end; signal++)
        {
            size += IsShown(signal) ? JsonString.Size(table.SignalNameBytes(signal)) + 2 + values.Width(signal) : 0;
        }

        return size;
    }

    /// <summary>Each field starts out with the value of raw zero.</summary>
    private void AddJson(ByteWriter writer, Table table, int message, ValueText values)
    {
        writer.AddQuoted(table.MessageNameBytes(message));
        writer.Add(HasSource(message) ? ",\"source\":  0,\"signals\":" : ",\"signals\":");
        int body = writer.Count;
        NameSizes[message] = (ushort)(body - NameStart(message));
        for (int signal = _layout.FirstSignalOf(message), end = _layout.FirstSignalOf(message + 1); signal < end; signal++)
        {
            if (IsShown(signal))
            {
                writer.Add(writer.Count == body ? '{' : ',');
                writer.AddQuoted(table.SignalNameBytes(signal));
                writer.Add(':');
                if (FieldStarts is not null)
                {
                    FieldStarts[signal] = writer.Count;
                }

                writer.AddSpaces(values.Width(signal));
                values.Write(signal, 0, Text, writer.Count);
            }

            SetEnd(message, signal, writer.Count);
        }

        writer.Add("}}");
    }
}
