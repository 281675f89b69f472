using System.Text;
using DbcGate.Codec;
using DbcGate.Compiler;
using DbcGate.Compiler.Emulation;
using DbcGate.Dbc;
using DbcGate.Dbc.Tables;
using DbcGate.Firmware;
using DbcGate.Harness;

namespace DbcGate.Cases;

internal static partial class HostData
{
    public static byte[] SampleDriveScript()
    {
        var plan = GatewayInput.Load(Checkout.PathOf("dbc/ev.toml"), []).Plan;
        return Script(plan, Checkout.Frames("dbc/ev.log"), rawUdp: false);
    }

    public static byte[] SampleDriveOutput() => DesktopOutput(SampleDriveScript());

    public static byte[] ExtremesScript()
    {
        var plan = TablePlan.Of(Database.Parse(ExtremesDbc()));
        return Script(plan, ProbeFrames.Of(plan), rawUdp: true);
    }

    public static byte[] ExtremesOutput() => DesktopOutput(ExtremesScript());

    /// <summary>
    /// Each length in both orders and signs, under scalings that take every way to number text; floats; nested pages; J1939.
    /// </summary>
    private static string ExtremesDbc()
    {
        string[] scalings = ["1,0", "0.1,-40", "0.0009765625,0", "-2.5,1000", "1E-12,0", "1E+15,0.5", "0.333333333333333,0"];
        var dbc = new StringBuilder("VERSION \"\"\nBU_: N\n");
        for (var length = 1; length <= 64; length++)
        {
            var start = length * 5 % 61;
            dbc.Append($"BO_ {length} Length{length}: 16 N\n");
            foreach (var (index, (bit, kind)) in new[] { (start, "1+"), (start, "1-"), (start ^ 7, "0+"), (start ^ 7, "0-") }.Index())
            {
                dbc.Append($" SG_ S{index} : {bit}|{length}@{kind} ({scalings[(length + index) % scalings.Length]}) [0|0] \"\" N\n");
            }
        }

        return dbc + """
            BO_ 100 Floats: 12 N
             SG_ Single : 7|32@0- (0.5,1) [0|0] "" N
             SG_ Double : 32|64@1- (1,0) [0|0] "" N
            BO_ 101 Nested: 8 N
             SG_ Outer M : 0|8@1+ (1,0) [0|0] "" N
             SG_ Inner m200M : 8|32@1+ (1,0) [0|0] "" N
             SG_ Leaf m0 : 40|24@1- (1,0) [0|0] "" N
             SG_ Other m1 : 8|56@1+ (1,0) [0|0] "" N
            BO_ 2566844926 Truck: 8 N
             SG_ Speed : 8|16@1+ (0.00390625,0) [0|0] "" N
            BA_DEF_ BO_ "VFrameFormat" ENUM "StandardCAN","ExtendedCAN","reserved","J1939PG";
            BA_ "VFrameFormat" BO_ 2566844926 3;
            SIG_VALTYPE_ 100 Single : 1;
            SIG_VALTYPE_ 100 Double : 2;
            SG_MUL_VAL_ 101 Inner Outer 200-255;
            SG_MUL_VAL_ 101 Leaf Inner 2147483648-4294967295;
            SG_MUL_VAL_ 101 Other Outer 1-1;

            """;
    }

    private static byte[] Script(TablePlan plan, IReadOnlyList<ReplayFrame> frames, bool rawUdp)
    {
        plan.Settings.Set(SettingKey.UdpHost, "replay");
        plan.Settings.Set(SettingKey.UdpPort, 1);
        plan.Settings.Set(SettingKey.UdpRaw, rawUdp ? 1 : 0);
        return ScriptWriter.Write([new ReplayJob(plan, frames)]).Single();
    }

    /// <summary>Each piece as its channel, its length in 4 bytes and its bytes.</summary>
    private static byte[] DesktopOutput(byte[] script)
    {
        List<byte> output = [];
        new ReplayScript((channel, data, offset, count) =>
            output.AddRange([(byte)channel, .. BitConverter.GetBytes(count), .. data.AsSpan(offset, count)]))
            .Play(script);
        return [.. output];
    }
}
