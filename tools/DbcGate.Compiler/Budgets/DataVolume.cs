using DbcGate.Codec;
using DbcGate.Dbc.Tables;
using DbcGate.Gateway.Mqtt;
using DbcGate.Gateway.Records;
using static System.FormattableString;

namespace DbcGate.Compiler.Budgets;

/// <summary>How much a gateway sends in a day, weighed by the firmware's own packets.</summary>
internal sealed class DataVolume(GatewayInput input, Table table)
{
    private const int SecondsADay = 86_400;

    /// <summary>A report of the counters with nothing amiss, after some days.</summary>
    private const int StatsBytes = 600;

    /// <summary>Three pings in a keep-alive, with their answers.</summary>
    private const int PingBytes = 12;

    /// <summary>In raw mode, a frame's identifier and length.</summary>
    private const int RawHeaderBytes = 5;

    /// <summary>The device id is as long as a board's own.</summary>
    private readonly Topics _topics = new(table.Settings, "0123456789ab");

    /// <param name="recordRate">A message's records a second, without the overall limit.</param>
    /// <param name="frameRate">The frames a second that reach the device.</param>
    public string Line(Func<MessagePlan, double> recordRate, double frameRate)
    {
        var isRaw = table.Settings.Number(SettingKey.UdpRaw, 0) != 0;
        var (mqtt, udp) = isRaw
            ? (0, frameRate * (RawHeaderBytes + input.Database.Messages.Max(message => Math.Min(message.Length, 64))))
            : OfRecords(recordRate);
        string?[] parts =
        [
            input.Broker is not null || input.UdpTarget is null ? $"{Daily(mqtt + Upkeep())} over MQTT" : null,
            input.UdpTarget is not null ? $"{Daily(udp)} over UDP" : null,
        ];
        return $"Data a day (estimate): at most {string.Join(" and ", parts.OfType<string>())}, "
            + "if the bus never rests; the network's headers come on top";
    }

    private static string Daily(double bytesPerSecond) => (bytesPerSecond * SecondsADay / 1e6) switch
    {
        < 10 and var megabytes => Invariant($"{megabytes:0.0} MB"),
        < 1000 and var megabytes => Invariant($"{megabytes:0} MB"),
        var megabytes => Invariant($"{megabytes / 1000:N1} GB"),
    };

    private double Upkeep() =>
        (table.Settings.Number(SettingKey.StatsSeconds, 10) is > 0 and var seconds ? (double)StatsBytes / seconds : 0)
        + ((double)PingBytes / table.Settings.Number(SettingKey.MqttKeepAliveSeconds, 15));

    /// <summary>Bytes a second. Under a limit, the worst case is that only the largest records are due.</summary>
    private (double Mqtt, double Udp) OfRecords(Func<MessagePlan, double> recordRate)
    {
        var text = new RecordText(table, _topics, new Gateway.Messages.SignalBits(table.Layout));
        var numbers = Enumerable.Range(0, table.MessageCount).ToLookup(table.MessageName);
        var messages = input.Plan.Messages.Where(plan => numbers.Contains(plan.Message.Name))
            .Select(plan => (Rate: recordRate(plan), Number: numbers[plan.Message.Name].MaxBy(text.LargestPacketOf)))
            .Select(one => (one.Rate, Mqtt: MqttBytes(text, one.Number), Udp: LineBytes(text, one.Number)));
        double mqtt = 0, udp = 0, left = table.Settings.Number(SettingKey.RecordsPerSecond, int.MaxValue);
        foreach (var message in messages.OrderByDescending(one => one.Mqtt))
        {
            var rate = Math.Min(message.Rate, left);
            (mqtt, udp, left) = (mqtt + (rate * message.Mqtt), udp + (rate * message.Udp), left - rate);
        }

        return (mqtt, udp);
    }

    private static int LineBytes(RecordText text, int message) =>
        text.LargestPacketOf(message) - text.HeadSizes[message] + 1;

    /// <summary>A page of a multiplexed message brings its share of the signal topics.</summary>
    private double MqttBytes(RecordText text, int message)
    {
        var (topic, first) = (_topics.OfMessage(table.MessageNameBytes(message)), table.Layout.FirstSignalOf(message));
        var signals = table.Settings.Number(SettingKey.SignalTopics, 0) == 0 ? 0 : table.Layout.FirstSignalOf(message + 1) - first;
        var signalBytes = Enumerable.Range(first, signals)
            .Sum(signal => MqttPacket.PublishSize(Topics.OfSignal(topic, table.SignalNameBytes(signal)).Length, text.Values.Width(signal)));
        return text.LargestPacketOf(message) * (1 + ((double)signalBytes / text.PacketSize(message)));
    }
}
