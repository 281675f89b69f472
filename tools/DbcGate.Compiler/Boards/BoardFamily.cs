namespace DbcGate.Compiler.Boards;

/// <summary>Boards of one family run the same firmware project.</summary>
internal enum BoardFamily
{
    Esp32,
    Stm32,
}
