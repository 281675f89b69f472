using DbcGate.Compiler.Boards;

namespace DbcGate.Compiler.Firmware;

/// <summary>The arguments of the nanoff calls that put an image on a board.</summary>
internal static class FlashPlan
{
    /// <summary>Installs nanoFramework itself: on an ESP32 through the boot ROM, on an STM32 through the board's ST-LINK.</summary>
    public static string[] Runtime(BoardSetup setup, string port, string? version) =>
    [
        "--update", "--target", setup.Target,
        .. setup.Board.Family == BoardFamily.Esp32 ? (string[])["--serialport", port] : ["--jtag"],
        .. version is null ? (string[])[] : ["--fwversion", version],
    ];

    /// <summary>Through the running runtime, which knows its deployment area. nanoff's raw default address is wrong for the classic ESP32.</summary>
    public static string[] Deploy(string port, string image) => ["--nanodevice", "--deploy", "--serialport", port, "--image", image];
}
