using DbcGate.Compiler;
using DbcGate.Dbc;
using DbcGate.Dbc.Tables;
using DbcGate.Harness;

namespace DbcGate.Cases;

/// <summary>Gateway files for transmit and discovery, compiled as the tool compiles them.</summary>
internal static class VehicleTables
{
    public const string Dbc = """
        BO_ 1280 Climate: 2 A
         SG_ Mode : 0|2@1+ (1,0) [0|2] "" B
         SG_ Eco : 2|1@1+ (1,0) [0|1] "" B
         SG_ Fan : 4|3@1+ (1,0) [0|5] "" B
         SG_ Temp : 8|8@1+ (0.5,0) [16|28] "degC" B
        BO_ 2147484929 Seat: 3 A
         SG_ Page M : 0|8@1+ (1,0) [0|1] "" B
         SG_ Height m0 : 8|8@1+ (1,0) [10|99.6] "mm" B
         SG_ Tilt m1 : 15|16@0- (0.1,0) [-30|30] "deg" B
        BO_ 1282 Brakes: 1 A
         SG_ Force : 0|8@1+ (1,0) [0|0] "" B
        BO_ 1283 status: 0 A
        BO_ 1284 Wide: 64 A
         SG_ Big : 0|64@1+ (1,0) [5|18446744073709551614] "" B
         SG_ Real : 64|32@1- (1,0) [-0.1|0.1] "" B
         SG_ Load : 504|8@1+ (0.392157,0) [0|100] "%" B
        BA_DEF_ SG_ "GenSigStartValue" INT 0 255;
        BA_ "GenSigStartValue" SG_ 1280 Fan 2;
        BA_ "GenSigStartValue" SG_ 1280 Temp 42;
        VAL_ 1280 Mode 0 "Off" 1 "Heat" 2 "Kühl" 3 "Invalid" ;
        SIG_VALTYPE_ 1284 Real : 1;
        """;

    public const string Transmit = "[transmit]\nmessages = ['Climate', 'Seat', 'status', 'Wide']\n";

    public static string ObdDbc => File.ReadAllText(Checkout.PathOf("dbc/obd2.dbc"));

    public static string Poll(string pids, int intervalMs) =>
        $"[[poll]]\nrequest = 'ObdRequest'\nresponse = 'ObdResponse'\nvalues = {{ Pid = {pids} }}\ninterval_ms = {intervalMs}\n";

    public static byte[] Compile(string toml, string dbc = Dbc) => TableWriter.Write(Load(toml, dbc, []).Plan);

    public static GatewayInput Load(string toml, string dbc, List<Diagnostic> diagnostics)
    {
        var folder = Directory.CreateTempSubdirectory("dbcgate-test-");
        try
        {
            File.WriteAllText(Path.Combine(folder.FullName, "car.dbc"), dbc);
            File.WriteAllText(Path.Combine(folder.FullName, "car.toml"), "dbc = 'car.dbc'\n" + toml);
            return GatewayInput.Load(Path.Combine(folder.FullName, "car.toml"), diagnostics);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
