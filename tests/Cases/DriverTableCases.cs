using DbcGate.Codec;
using DbcGate.Gateway.Can;

namespace DbcGate.Cases;

/// <summary>The drivers, set up from tables as a board does it.</summary>
[Cases]
public static class DriverTableCases
{
    [Case]
    public static void A_table_sets_up_an_MCP2515() => Expect(new Mcp2515Model(), "Mcp2515Table", "28/4/2");

    [Case]
    public static void A_table_sets_up_an_MCP2518FD() => Expect(new Mcp2518FdModel(), "Mcp2518FdTable", "64/16/16");

    private static void Expect(ChipModel chip, string table, string timing)
    {
        var bench = new ChipBench(chip, CanControllers.Open(Table.Load(CaseData.Bytes(table)).Settings, chip, chip));
        chip.StuckMiso = 0xFF;
        Check.Contains("SCK to GPIO 18, SI to GPIO 23, SO to GPIO 19, CS to GPIO 21, INT to GPIO 22", bench.Start().Health.Problem);
        chip.StuckMiso = -1;
        bench.Run(1100);
        Check.Equal(timing, chip.Timing);

        string frames = "";
        foreach (int id in new[] { 0x100, 0x101, 0x18FF50E5, 0x18FF51E5 })
        {
            chip.Hear(new BusFrame(id, id > 0x7FF, [0xFF, 0xFF]));
            frames += bench.Take();
        }

        Check.Equal("100#FFFF 18FF50E5#FFFF ", frames);
        Check.True(!bench.Send(BusFrame.Numbered(1)), "a refusal to send");
    }
}
