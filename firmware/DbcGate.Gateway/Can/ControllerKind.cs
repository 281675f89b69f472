namespace DbcGate.Gateway.Can;

/// <summary>The values of <see cref="Codec.SettingKey.BusController"/>. Stored tables hold these numbers.</summary>
internal enum ControllerKind
{
    None = 0,
    Mcp2515 = 1,
    Mcp2518Fd = 2,

    /// <summary>The one built into an STM32F7.</summary>
    BxCan = 3,
}
