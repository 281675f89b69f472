using DbcGate.Compiler;
using DbcGate.Compiler.Boards;
using DbcGate.Dbc;
using DbcGate.Dbc.Tables;

namespace DbcGate.Cases;

/// <summary>Tables with the settings of a board.</summary>
internal static partial class HostData
{
    public static byte[] Mcp2515Table() => ChargerAndDrive("controller = 'mcp2515'\nclock_hz = 16_000_000");

    public static byte[] Mcp2518FdTable() => ChargerAndDrive("controller = 'mcp2518fd'\nclock_hz = 40_000_000\ndata_bit_rate = 2_000_000");

    /// <summary>Reads the lines of a [can] section for an ESP32 that acknowledges; an error gives no setup.</summary>
    internal static (BoardSetup Setup, byte[] Table) WithBoard(Database database, IEnumerable<Message> chosen, string can)
    {
        var plan = new TablePlan([.. chosen.Select(MessagePlan.Of)]);
        var top = TomlSection.Parse("[board]\nname = 'esp32'\n[can]\nacknowledge = true\n" + can, "board.toml", []);
        return (BoardSetup.Read(top, database, plan), TableWriter.Write(plan));
    }

    private static byte[] ChargerAndDrive(string can)
    {
        var database = Database.Load(Harness.Checkout.PathOf("dbc/ev.dbc"));
        return WithBoard(database, [database["Drive"], database["Charger"]], can).Table;
    }
}
