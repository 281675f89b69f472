using DbcGate.Codec;
using DbcGate.Gateway.Messages;
using DbcGate.Gateway.Mqtt;
using DbcGate.Gateway.Records;

namespace DbcGate.Gateway.Output;

/// <summary>
/// All that the gateway keeps of a table, with the names already turned into packets and topics. A board that lets go of the table before
/// it builds the loop from this never needs the heap for both.
/// </summary>
internal sealed class Blueprint
{
    public readonly Layout Layout;
    public readonly Settings Settings;
    public readonly int Checksum;
    public readonly Topics Topics;

    /// <summary>Both null in raw mode.</summary>
    public readonly SignalBits? Bits;
    public readonly RecordText? Records;
    public readonly SignalTopics? SignalTopics;

    public Blueprint(Table table, IPlatform platform)
    {
        Layout = table.Layout;
        Settings = table.Settings;
        Checksum = table.Checksum;
        Topics = new Topics(Settings, platform.DeviceId);
        if (Settings.Number(SettingKey.UdpRaw, 0) == 0 || platform.Udp is null)
        {
            Bits = new SignalBits(Layout);
            Records = new RecordText(table, Topics, Bits);
            bool hasSignalTopics = platform.Broker is not null && Settings.Number(SettingKey.SignalTopics, 0) != 0;
            SignalTopics = hasSignalTopics ? new SignalTopics(table, Topics, Records.Values) : null;
        }
    }

    /// <summary>Room enough for any record together with one of its signal topics, so that catching up always gets further.</summary>
    public int LargestPacket =>
        Records is null ? 0 : Records.LargestPacket + MqttPacket.IdAllowance + (SignalTopics is null ? 0 : SignalTopics.LargestPacket);
}
