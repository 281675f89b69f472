using DbcGate.Cases;
using DbcGate.Codec;
using DbcGate.Dbc;
using DbcGate.Dbc.Tables;

namespace DbcGate.Device.Tests.Vehicle;

public class TransmitFileTests
{
    private const string Board = "[board]\nname = 'esp32'\n[can]\ncontroller = 'mcp2515'\nclock_hz = 8_000_000\nbit_rate = 500_000\n";
    private const string Poll = "[[poll]]\nrequest = 'Climate'\nresponse = 'Brakes'\n";
    private const string OnlyBrakes = "[[message]]\nname = 'Brakes'\n";

    private const string Faulty = """

        BO_ 1 Broken: 8 A
         SG_ Good : 0|8@1+ (1,0) [0|0] "" B
         SG_ Bad : 8|99@1+ (1,0) [0|0] "" B
        BO_ 2 Short: 1 A
         SG_ Far : 8|8@1+ (1,0) [0|0] "" B
        """;

    [Theory]
    [InlineData("", false)]
    [InlineData("[transmit]\nmessages = []", false)]
    [InlineData("[home_assistant]", false)]
    [InlineData("[transmit]\nmessages = 'Climate'", true)]
    [InlineData(Poll, true)]
    public void The_controller_may_transmit_exactly_when_the_file_has_something_to_send(string toml, bool mayTransmit)
    {
        var input = VehicleTables.Load(OnlyBrakes + Board + toml, VehicleTables.Dbc, []);

        Assert.Equal(mayTransmit, input.Board.MayTransmit);
        Assert.Equal(mayTransmit ? 1 : 0, Table.Load(TableWriter.Write(input.Plan)).Settings.Number(SettingKey.BusMayTransmit, 0));
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("filters = true\n", false)]
    public void A_polling_gateway_hears_the_answers_and_by_default_any_sign_of_waking(string filters, bool hearsOthers)
    {
        var board = VehicleTables.Load(OnlyBrakes + Board + filters + Poll, VehicleTables.Dbc, []).Board;

        Assert.True(board.Admits(1282));
        Assert.Equal(hearsOthers, board.Admits(0x123));
    }

    [Theory]
    [InlineData("[transmit]\nmax_per_second = 5", "(2,2): error DBC203: 'messages' is missing")]
    [InlineData("[transmit]\nmessages = ['Climat']", "(3,13): error DBC210: the DBC has no message 'Climat'; did you mean 'Climate'?")]
    [InlineData("[transmit]\nmessages = ['Cl*']", "a wildcard is not allowed here")]
    [InlineData("[transmit]\nmessages = ['Broken']", "its signal 'Bad' cannot be used")]
    [InlineData("[transmit]\nmessages = ['Short']", "its signal 'Far' lies beyond its length")]
    [InlineData("[transmit]\nmessages = ['Seat']\nmax_per_second = 0", "from 1 to 200")]
    [InlineData(OnlyBrakes + Board + "[transmit]\nmessages = ['Wide']", "Wide is a CAN FD message; to send it")]
    [InlineData("[[poll]]\nrequest = 'Climate'", "'response' is missing")]
    [InlineData("[[message]]\nname = 'Seat'\n" + Poll, "the answers would not be published")]
    [InlineData(Poll + "values = { Fan = [1, 6, 7] }", "(5,22): error DBC202: Climate cannot be made: Fan is outside its range, 0 to 5")]
    [InlineData(Poll + "values = { Fann = 1 }", "'Fann'; did you mean 'Fan'?")]
    [InlineData(Poll + "values = { Mode = 'Heet' }", "Mode has no such label; did you mean 'Heat'?")]
    [InlineData(Poll + "values = { Fan = [[1]] }", "Fan needs a number")]
    [InlineData(Poll + "values = { Fan = [1], Eco = [1] }", "only one signal can have a list")]
    [InlineData(Poll + "values = { Fan = [] }", "must not be empty")]
    [InlineData("[[poll]]\nrequest = 'Seat'\nresponse = 'Brakes'", "Height is not given")]
    public void A_fault_is_one_error_with_its_place_and_cause(string toml, string part)
    {
        var dbc = VehicleTables.Dbc.Replace("\nBA_DEF_", Faulty + "\nBA_DEF_");

        var failure = Assert.Throws<InputException>(() => VehicleTables.Load(toml, dbc, []));

        Assert.Contains(part, Assert.Single(failure.Message.Split('\n')));
    }

    [Theory]
    [InlineData("stm32f769i-discovery", "", 1)]
    [InlineData("esp32", "controller = 'mcp2515'\nclock_hz = 16_000_000", 0)]
    public void A_controller_that_cannot_take_a_frame_back_is_warned_of(string board, string can, int warnings)
    {
        List<Diagnostic> diagnostics = [];
        var hardware = $"[board]\nname = '{board}'\n[can]\nbit_rate = 500_000\n{can}\n";
        VehicleTables.Load(hardware + VehicleTables.Poll("12", 500), VehicleTables.ObdDbc, diagnostics);

        Assert.Equal(warnings, diagnostics.Count(diagnostic => diagnostic.Code == "DBC257"));
    }

    [Fact]
    public void A_J1939_answer_counts_from_any_sender()
    {
        const string Dbc = """
            BO_ 2565537785 Request: 3 A
             SG_ Pgn : 0|24@1+ (1,0) [0|0] "" B
            BO_ 2566841854 Hours: 4 B
             SG_ Total : 0|32@1+ (0.05,0) [0|0] "h" A
            BA_DEF_ "ProtocolType" STRING ;
            BA_ "ProtocolType" "J1939";
            """;
        var car = new CommandRig(VehicleTables.Compile("[[poll]]\nrequest = 'Request'\nresponse = 'Hours'\nvalues.Pgn = 0xFEE5", Dbc));

        for (var second = 0; second < 8; second++)
        {
            car.Rig.Hear((1000 * second) + 40, FrameId.Extended | 0x0CFEE500, 1, 0, 0, 0);
        }

        Assert.Equal(Enumerable.Repeat("18EAFFF9#E5FE00", 8), car.Sent.Cast<string>());
    }
}
