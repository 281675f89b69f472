using DbcGate.Gateway.Can;

namespace DbcGate.Compiler.Boards;

/// <summary>A kind of CAN controller, as the host needs to know it.</summary>
/// <param name="Name">For the user; in lower case, it is the name in a gateway file.</param>
internal sealed record Controller(ControllerKind Kind, string Name, int MinClockHz, int MaxClockHz, TimingLimits Limits)
{
    public static Controller Mcp2515 { get; } = new(ControllerKind.Mcp2515, "MCP2515", 1_000_000, 25_000_000, TimingLimits.Mcp2515);

    public static Controller Mcp2518Fd { get; } = new(ControllerKind.Mcp2518Fd, "MCP2518FD", 2_000_000, 40_000_000, TimingLimits.Mcp2518Fd);

    public static Controller BxCan { get; } = new(ControllerKind.BxCan, "bxCAN", 54_000_000, 54_000_000, TimingLimits.BxCan);

    /// <summary>By erratum DS80000789 4, the MCP2518FD's RAM can be corrupted above 85 % of half its clock.</summary>
    public int MaxSpiHz(int clockHz) => Kind == ControllerKind.Mcp2515 ? 10_000_000 : (int)(clockHz * 85L / 200);
}
