namespace DbcGate.Compiler.Boards;

/// <summary>The [board] section of a gateway file.</summary>
/// <param name="Pins">Null for a built-in controller.</param>
/// <param name="SpiHz">Null unless the file gives it.</param>
internal sealed record BoardSection(Board Board, string Target, SpiPins? Pins, int? SpiHz)
{
    // An ESP32 rounds its SPI clock to a whole fraction of 80 MHz. This is one, and slow enough for jumper wires.
    private const int UsualSpiHz = 8_000_000;
    private const int SpiSourceHz = 80_000_000;

    private static readonly string[] PinKeys = ["sck", "mosi", "miso", "cs", "int"];

    /// <summary>Null if the section names no known board.</summary>
    public static BoardSection? Read(TomlSection section)
    {
        section.Require("name", "\"esp32\"");
        var name = section.Choice("name", [.. Board.All.Select(board => board.Name)]);
        var target = section.Text("target");
        var given = Array.ConvertAll(PinKeys, key => section.Integer(key, 0, 255));
        var spiHz = section.Integer("spi_hz", 100_000, 20_000_000);
        if (target is not null && !IsTargetName(target))
        {
            section.Error("target", GatewayCode.BadValue,
                "'target' must be the name of a nanoFramework runtime, such as \"ESP32_PSRAM_REV3\"");
        }

        if (Board.All.FirstOrDefault(board => board.Name == name) is not { } board)
        {
            return null;
        }

        if (board is not { DefaultPins: { } usual, Gpios: { } gpios })
        {
            foreach (var key in PinKeys.Append("spi_hz").Where(section.Has))
            {
                section.Error(key, BoardCode.NotOnThisHardware, $"{name} has its controller built in, on {board.CanPins}; remove '{key}'");
            }

            return new BoardSection(board, target ?? board.Target, null, null);
        }

        int[] pins =
            [given[0] ?? usual.Sck, given[1] ?? usual.Mosi, given[2] ?? usual.Miso, given[3] ?? usual.Cs, given[4] ?? usual.Interrupt];
        foreach (var i in Enumerable.Range(0, pins.Length).Where(i => given[i] is not null))
        {
            var other = Enumerable.Range(0, pins.Length).FirstOrDefault(k => pins[k] == pins[i] && (k < i || given[k] is null), -1);
            var fault = gpios.Fault(pins[i], isOutput: PinKeys[i] is not ("miso" or "int"))
                ?? (other < 0 ? null : $"already serves as '{PinKeys[other]}'{(given[other] is null ? " by default" : "")}");
            if (fault is not null)
            {
                section.Error(PinKeys[i], BoardCode.BadPin, $"GPIO {pins[i]} of the {name} {fault}; choose another for '{PinKeys[i]}'");
            }
            else if (gpios.Caution(pins[i]) is { } caution)
            {
                section.Warn(PinKeys[i], BoardCode.RiskyPin,
                    $"GPIO {pins[i]} of the {name} {caution}; another is safer for '{PinKeys[i]}'");
            }
        }

        return new BoardSection(board, target ?? board.Target, new SpiPins(pins[0], pins[1], pins[2], pins[3], pins[4]), spiHz);
    }

    /// <summary>Rounded down here, since the ESP32 would round to the nearest, which can be more than the chip bears.</summary>
    public int SpiHzFor(CanSection can)
    {
        var most = SpiHz ?? Math.Min(UsualSpiHz, can.Controller.MaxSpiHz(can.ClockHz));
        return SpiSourceHz / ((SpiSourceHz + most - 1) / most);
    }

    /// <summary>Reports an SPI clock that is too fast for the controller.</summary>
    public bool Suits(CanSection can, TomlSection section)
    {
        var most = can.Controller.MaxSpiHz(can.ClockHz);
        if (SpiHz > most)
        {
            section.Error("spi_hz", BoardCode.NotOnThisHardware,
                $"this {can.Controller.Name} takes an SPI clock of at most {most} Hz; lower 'spi_hz'");
        }

        return !(SpiHz > most);
    }

    /// <summary>The name becomes an argument of nanoff, so it must not look like an option.</summary>
    private static bool IsTargetName(string name) =>
        name.Length > 0 && char.IsAsciiLetter(name[0]) && name.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '.');
}
