using DbcGate.Codec;
using DbcGate.Firmware;
using DbcGate.Gateway;
using DbcGate.Gateway.Can;
using DbcGate.Gateway.Mqtt;
using DbcGate.Gateway.Net;

namespace DbcGate.Compiler.Budgets;

/// <summary>
/// The device heap that a gateway takes for a table, with its CAN driver and its link to the broker. The firmware's own objects are made
/// here, wired to nothing, and weighed. What the runtime and its libraries take is not in it.
/// </summary>
internal sealed record HeapEstimate(long RunningBytes, long LoadingBytes)
{
    public static HeapEstimate Of(byte[] bytes)
    {
        var table = Table.Load(bytes);
        var settings = table.Settings;
        var hasUdp = settings.Text(SettingKey.UdpHost) is not null;
        var link = hasUdp && settings.Text(SettingKey.MqttHost) is null ? null : new ThreadedLink(null!);
        var bus = (ControllerKind)settings.Number(SettingKey.BusController, 0) is ControllerKind.Mcp2515 or ControllerKind.Mcp2518Fd
            ? CanControllers.Open(settings, null!, null!)
            : new FrameQueue(null!, mayTransmit: false);
        var loop = new GatewayLoop(table, bus, new ReplayPlatform(hasUdp, (_, _, _, _) => { }, ReplayChannel.Policy) { Broker = link });
        object?[] always = [loop, .. HeapModel.Statics];

        // The table is garbage by the time that the link first sends, and takes a second buffer like the outbox's.
        var second = HeapModel.Reachable(always).OfType<MqttOutbox>().Select(outbox => outbox.Bytes.Clone());
        return new HeapEstimate(HeapModel.Device.BytesOf(always.Concat(second)), HeapModel.Device.BytesOf([.. always, table]));
    }
}
