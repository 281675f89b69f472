using DbcGate.Compiler.Boards;

namespace DbcGate.Compiler.Firmware;

/// <summary>The arguments of the nanoff calls that put an image on a board.</summary>
internal static class FlashPlan
{
    /// <summary>Installs nanoFramework itself: on an ESP32 through the boot ROM, on an STM32 through the board's ST-LINK.</summary>
    public static string[] Runtime(BoardSetup setup, string port, string? version, bool onTerminal) =>
    [
        "--update", "--target", setup.Target,
        .. setup.Board.Family == BoardFamily.Esp32 ? (string[])["--serialport", port] : ["--jtag"],
        .. version is null ? (string[])[] : ["--fwversion", version],

        // At its usual verbosity nanoff moves the cursor while it updates an ESP32, and fails where there is none.
        // Deploying must keep that verbosity: below it, nanoff reports a failed deployment as a success.
        .. onTerminal || setup.Board.Family != BoardFamily.Esp32 ? (string[])[] : ["--verbosity", "minimal"],
    ];

    /// <summary>
    /// Through the running runtime, which knows its deployment area. nanoff's raw default address is wrong for the classic ESP32.
    /// </summary>
    public static string[] Deploy(string port, string image) => ["--nanodevice", "--deploy", "--serialport", port, "--image", image];
}
