using System;

namespace DbcGate.Cases;

/// <summary>Counts the SPI transfers that the drivers make for a received frame, against the chip models.</summary>
internal static class SpiCost
{
    private const int Rounds = 28;

    /// <summary>Lines for the benchmark's report.</summary>
    public static string[] Lines() =>
    [
        Line("MCP2515, one frame at a time", ChipBench.Mcp2515(ChipBench.Classic()), 1),
        Line("MCP2515, both buffers full", ChipBench.Mcp2515(ChipBench.Classic()), 2),
        Line("MCP2518FD, one frame at a time", ChipBench.Mcp2518Fd(ChipBench.Classic()), 1),
        Line("MCP2518FD, bursts of 16", ChipBench.Mcp2518Fd(ChipBench.Classic()), 16),
        Line("MCP2518FD, CAN FD, bursts of 16", ChipBench.Mcp2518Fd(ChipBench.Fd()), 16),
    ];

    /// <summary>
    /// Transfers for a hundred frames that arrive <paramref name="burst"/> at a time. The four checks a second come on top.
    /// </summary>
    public static int PerHundredFrames(ChipBench bench, int burst)
    {
        BusFrame frame = BusFrame.Numbered(1);
        int before = bench.Start().Chip.Transfers;
        for (int round = 0; round < Rounds; round++)
        {
            for (int i = 0; i < burst; i++)
            {
                bench.Chip.Hear(frame);
            }

            if (bench.Receive() != burst)
            {
                throw new InvalidOperationException("A driver lost frames.");
            }
        }

        int frames = Rounds * burst;
        return (((bench.Chip.Transfers - before) * 100) + (frames / 2)) / frames;
    }

    private static string Line(string name, ChipBench bench, int burst)
    {
        int cost = PerHundredFrames(bench, burst);
        return "SPI transfers a frame, " + name + ": " + (cost / 100).ToString() + "." + (100 + (cost % 100)).ToString().Substring(1);
    }
}
