using DbcGate.Codec;
using DbcGate.Compiler.Firmware;
using DbcGate.Compiler.Updates;
using DbcGate.Firmware;
using DbcGate.Gateway;
using DbcGate.Gateway.Can;
using DbcGate.Gateway.Net;
using DbcGate.Gateway.Update;

namespace DbcGate.Compiler.Budgets;

/// <summary>
/// The device heap that a gateway takes for a table. The firmware's own objects are made here, wired to nothing, and weighed.
/// What the runtime and its libraries take was measured on the simulated board.
/// </summary>
/// <param name="RunningBytes">The loop with all its buffers.</param>
/// <param name="LoadingBytes">The loop and the table.</param>
/// <param name="WiringBytes">What the CAN driver and the link to the broker add.</param>
/// <param name="CodeBytes">What the image's optional parts add to the runtime's share.</param>
internal sealed record HeapEstimate(long RunningBytes, long LoadingBytes, long WiringBytes, long CodeBytes)
{
    /// <summary>The runtime's share while the table is loaded: mostly the assemblies.</summary>
    private const int LoadingRuntimeBytes = 22 * 1024;

    /// <summary>Later also threads and sockets, and some room: a heap too full for one more stack frame crashes the runtime.</summary>
    private const int RunningRuntimeBytes = 30 * 1024;

    public long PeakBytes => LoadingBytes + WiringBytes;

    /// <summary>The least heap on which the image starts and keeps running.</summary>
    public long LeastBytes => Math.Max(LoadingBytes + LoadingRuntimeBytes, RunningBytes + RunningRuntimeBytes) + WiringBytes + CodeBytes;

    public static HeapEstimate Of(byte[] bytes)
    {
        var table = Table.Load(bytes);
        var settings = table.Settings;
        var hasUdp = settings.Text(SettingKey.UdpHost) is not null;
        var link = hasUdp && settings.Text(SettingKey.MqttHost) is null ? null : new ThreadedLink(null!);
        var bus = (ControllerKind)settings.Number(SettingKey.BusController, 0) is ControllerKind.Mcp2515 or ControllerKind.Mcp2518Fd
            ? CanControllers.Open(settings, null!, null!)
            : new FrameQueue(null!, mayTransmit: false);
        var platform = new ReplayPlatform(hasUdp, (_, _, _, _) => { }, ReplayChannel.Policy) { Broker = link };
        var updater = settings.Bytes(SettingKey.UpdateTrialSeconds) is null
            ? null
            : new Updater(new TableStore(new NoFiles(), new Stamp(0, 0, 0)), new UpdateRule(bytes), [], settings, platform);
        var loop = new GatewayLoop(table, bus, platform, updater);
        object?[] all = [loop, .. HeapModel.Statics];
        var wiring = HeapModel.Device.BytesOf([bus, link]);
        return new HeapEstimate(
            HeapModel.Device.BytesOf(all) - wiring, HeapModel.Device.BytesOf([.. all, table]) - wiring, wiring,
            Features.All.Where(feature => feature.IsUsedBy(table)).Sum(feature => feature.HeapBytes));
    }
}
