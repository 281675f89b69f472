using DbcGate.Codec;
using DbcGate.Gateway.Can;
using DbcGate.Gateway.Net.Names;
using DbcGate.Gateway.Update;
using static DbcGate.Codec.SettingKey;

namespace DbcGate.Compiler.Firmware;

/// <summary>
/// The optional parts of an image. To add one, give it a line here, and put <c>#if !NO_NAME</c> around the code that creates it.
/// Every build but an image's has them all.
/// </summary>
internal static class Features
{
    private const string Codec = "shared/DbcGate.Codec/";
    private const string Gateway = "firmware/DbcGate.Gateway/";
    private const string Board = "firmware/Board/";
    private const string Esp32 = "firmware/DbcGate.Esp32/";

    public static IReadOnlyList<Feature> All { get; } =
    [
        new("MCP2515", table => ControllerOf(table) == ControllerKind.Mcp2515, Gateway + "Can/Mcp2515"),
        new("MCP2518FD", table => ControllerOf(table) == ControllerKind.Mcp2518Fd, Gateway + "Can/Mcp2518Fd"),
        new("BXCAN", table => ControllerOf(table) == ControllerKind.BxCan,
            Gateway + "Can/FrameQueue", Gateway + "Can/IEventDriver", "firmware/DbcGate.Stm32/BuiltInCan"),
        new("SPI", table => ControllerOf(table) != ControllerKind.BxCan,
            Gateway + "Can/SpiController", Gateway + "Can/CanControllers", Board + "Spi/"),
        new("STM32_SPI", table => IsSet(table, Stm32SpiBus), Gateway + "Can/Stm32/", "firmware/DbcGate.Stm32/DmaSpi"),
        new("WIFI", table => ControllerOf(table) != ControllerKind.BxCan && !IsSet(table, Stm32SpiBus), Gateway + "Net/Wifi/"),
        new("NAMES", table => IsName(table, MqttHost) || IsName(table, UdpHost), Gateway + "Net/Names/", Board + "Names/"),
        new("TLS", table => IsSet(table, MqttTls), Gateway + "Net/Tls/", Board + "Tls/") { HeapBytes = 2560 },
        new("UDP", table => table.Settings.Text(UdpHost) is not null, Board + "UdpSocket") { HeapBytes = 2560 },
        new("TRANSPORT", Joins,
            Gateway + "Transport/Trans", Gateway + "Transport/Reassembler", Gateway + "Transport/OpenEnds", Gateway + "Transport/IsoTp",
            Gateway + "Transport/FastPacket", Gateway + "Transport/J1939Joiner"),
        new("J1939_FRAMES", table => Joins(table) || AsksJ1939(table), Gateway + "Transport/J1939Frames"),
        new("EXCHANGES", table => IsSet(table, BusMayTransmit) && Has(table, PollExchanges), Gateway + "Transmit/Exchanges/"),
        new("J1939_POLLS", AsksJ1939, Gateway + "Transmit/Exchanges/J1939"),
        new("TEXTS", table => table.Layout.SignalFlags.Any(flags => (flags & TableFormat.Text) != 0) || TakesUpdates(table),
            Codec + "Text/ByteText", Codec + "Text/FaultText", Codec + "Tables/Text", Gateway + "Records/TextFields",
            Gateway + "Transport/OpenEnds"),
        new("LIMIT", table => IsSet(table, RecordsPerSecond) || TakesUpdates(table), Gateway + "Output/Limiter"),
        new("DISCOVERY", table => Has(table, Discovery) || TakesUpdates(table), Gateway + "Discovery/"),
        new("POLLING", table => IsSet(table, BusMayTransmit) && Has(table, Polls), Gateway + "Transmit/Poll", Gateway + "Update/Poll"),
        new("COMMANDS", table => IsSet(table, BusMayTransmit) && Has(table, Commands), Codec + "Encoding/", Gateway + "Transmit/Command",
            Gateway + "Transmit/Answers", Gateway + "Transmit/Freshness", Gateway + "Transmit/Json", Gateway + "Transmit/ListedMessage",
            Gateway + "Transmit/Objection", Gateway + "Update/Command") { HeapBytes = 2560 },
        new("UPDATE", TakesUpdates, Gateway + "Update/", Esp32 + "FlashDrive", Esp32 + "Esp32Board.Update") { HeapBytes = 4096 },
        new("SLEEP", table => Has(table, SleepAfterSeconds), Gateway + "Sleep/", Gateway + "GatewayLoop.Sleep", Esp32 + "Esp32Board.Sleep",
            Gateway + "Can/ISleepingBus", Gateway + "Can/SpiController.Sleep", Gateway + "Can/Mcp2515.Sleep",
            Gateway + "Can/Mcp2518Fd.Sleep"),

        // The gateway writes its records by itself.
        new("DECODER", _ => false, Codec + "Decoder", Codec + "WordDecoder"),

        // It has no files: the symbol takes the code that sends out of the drivers.
        new("SENDING", table => IsSet(table, BusMayTransmit)),
    ];

    public static IReadOnlyList<Feature> UnusedBy(Table table) => [.. All.Where(feature => !feature.IsUsedBy(table))];

    private static bool Joins(Table table) => table.Layout.Transports is not null || TakesUpdates(table);

    private static bool AsksJ1939(Table table) => IsSet(table, BusMayTransmit) && Has(table, PollExchanges)
        && table.Layout.HasMessageWith(TableFormat.J1939);

    private static ControllerKind ControllerOf(Table table) => (ControllerKind)table.Settings.Number(BusController, 0);

    private static bool IsSet(Table table, int key) => table.Settings.Number(key, 0) != 0;

    private static bool Has(Table table, int key) => table.Settings.Bytes(key) is not null;

    /// <summary>Such an image needs every part that the <see cref="UpdateRule"/> lets a later table turn on.</summary>
    private static bool TakesUpdates(Table table) => Has(table, UpdateTrialSeconds);

    private static bool IsName(Table table, int key) => table.Settings.Text(key) is { } host && HostName.IsName(host);
}
