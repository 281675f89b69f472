using DbcGate.Codec;
using DbcGate.Dbc;
using DbcGate.Dbc.Coding;
using DbcGate.Dbc.Tables;
using DbcGate.Gateway.Transmit;
using Encoding = System.Text.Encoding;

namespace DbcGate.Compiler.Transmit;

/// <summary>[transmit]: the messages that commands over MQTT may send.</summary>
internal static class TransmitSection
{
    private const int SmallestPayload = 512;

    /// <summary>So that an answer, which has the name in its topic, always fits.</summary>
    private const int LongestName = 200;

    /// <summary>Stores the settings, and returns the listed messages.</summary>
    public static List<Message> Read(TomlSection top, Database? database, TableSettings settings)
    {
        if (top.Section("transmit") is not { } section)
        {
            return [];
        }

        section.Require("messages", "[\"ClimateRequest\"]");
        var names = section.Texts("messages") ?? [];
        var perSecond = section.Integer("max_per_second", 1, CommandGate.MostPerSecond);
        var delay = section.Integer("max_delay_s", 1, 60);
        var startValues = section.Flag("start_values");
        var messages = database is null ? [] : names.Select(name => Find(section, name, database)).OfType<Message>().Distinct().ToList();
        if (messages.Count > 0)
        {
            settings.Set(SettingKey.BusMayTransmit, 1);
            settings.Set(SettingKey.Encodings, EncodingWriter.Write(messages.Select(MessagePlan.Of)));
            settings.Set(SettingKey.Commands, Write(messages));
            settings.SetGiven(SettingKey.CommandsPerSecond, perSecond);
            settings.SetGiven(SettingKey.CommandDelaySeconds, delay);
            settings.SetGiven(SettingKey.CommandStartValues, startValues);
        }

        return messages;
    }

    private static Message? Find(TomlSection section, TomlText name, Database database)
    {
        if (Encoding.UTF8.GetByteCount(name.Text) <= LongestName)
        {
            return SendableMessages.Find(section, name, database);
        }

        section.Error(name.Position, GatewayCode.BadValue, $"the name of a message to send can have at most {LongestName} bytes");
        return null;
    }

    private static byte[] Write(List<Message> messages)
    {
        var bytes = new TableBytes();
        bytes.Number(Math.Clamp(messages.Max(PayloadSize), SmallestPayload, CommandGate.LargestPayload));
        bytes.Number(messages.Count);
        messages.ForEach(message => SendableMessages.WriteLimits(bytes, message));
        return bytes.ToArray();
    }

    /// <summary>Room for a record with every signal on an indented line of its own.</summary>
    private static int PayloadSize(Message message) => 160 + Encoding.UTF8.GetByteCount(message.Name) + message.Signals.Sum(signal =>
        16 + Encoding.UTF8.GetByteCount(signal.Name)
        + signal.Labels.Select(label => Encoding.UTF8.GetByteCount(label.Text)).Append(24).Max());
}
