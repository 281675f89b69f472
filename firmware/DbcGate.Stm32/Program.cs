using DbcGate.Codec;
using DbcGate.Gateway;
using DbcGate.Gateway.Can;

namespace DbcGate.Firmware;

internal static class Program
{
    public static void Main() => Load().Run();

    /// <summary>A method of its own, so that what only loading needs is garbage once the loop runs.</summary>
    private static GatewayLoop Load()
    {
        Table table = Table.Load(Payload.Bytes(PayloadNames.Table));
        var bus = new FrameQueue(new BuiltInCan(table), table.Settings.Number(SettingKey.BusMayTransmit, 0) != 0);
        return new GatewayLoop(table, bus, new BoardPlatform(table, new EthernetNetwork()));
    }
}
