namespace DbcGate.Compiler.Boards;

/// <summary>The GPIO numbers that an SPI controller is wired to.</summary>
internal sealed record SpiPins(int Sck, int Mosi, int Miso, int Cs, int Interrupt);
