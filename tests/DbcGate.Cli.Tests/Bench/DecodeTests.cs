using System.Text.Json;

namespace DbcGate.Cli.Tests.Bench;

public sealed class DecodeTests : IDisposable
{
    private const string Dbc = """
        BO_ 256 Engine: 4 A
         SG_ Speed : 0|16@1+ (1,0) [0|3000] "rpm" B
         SG_ Pedal : 16|8@1+ (0.4,0) [0|100] "%" B
         SG_ Gear : 24|8@1- (1,0) [0|0] "" B

        BO_ 2147484133 Tank: 1 A
         SG_ Level : 0|8@1+ (1,-10) [0|0] "l" B

        BO_ 300 Ping: 0 A

        VAL_ 256 Gear -1 "Reverse" 0 "Neutral" ;

        """;

    private const string Log = """
        (1700000000.125000) can0 100#D0074200
        (1700000001.000000) can0 000001E5#05
        (1700000002.000001) can1 100#FFFF00FF
        (1700000003.000000) can0 100#0100

        """;

    private readonly Scratch _scratch = new();

    [Fact]
    public async Task A_record_has_the_documented_shape() => Assert.Equal(
        [
            """{"time":1700000000.125,"message":"Engine","signals":{"Speed":2000,"Pedal":26.4,"Gear":0}"""
                + ""","id":256,"extended":false,"channel":"can0"}""",
            """{"time":1700000001,"message":"Tank","signals":{"Level":-5},"id":485,"extended":true,"channel":"can0"}""",
            """{"time":1700000002.000001,"message":"Engine","signals":{"Speed":65535,"Pedal":0,"Gear":-1}"""
                + ""","id":256,"extended":false,"channel":"can1"}""",
            """{"time":1700000003,"message":"Engine","signals":{"Speed":1},"id":256,"extended":false,"channel":"can0"}""",
        ],
        (await Decode(Log)).Lines);

    [Theory]
    [InlineData("--labels --channel can1", """{"Speed":65535,"Pedal":0,"Gear":"Reverse"}""")]
    [InlineData("--clamp --channel can1", """{"Speed":3000,"Pedal":0,"Gear":-1}""")]
    [InlineData("--raw --to 0", """{"Speed":2000,"Pedal":66,"Gear":0}""")]
    [InlineData("--signals ped*,Tank", """{"Pedal":26.4} {"Level":-5} {"Pedal":0}""")]
    [InlineData("-s Engine.Speed --from 1.5", """{"Speed":65535} {"Speed":1}""")]
    [InlineData("-s Speed -s Level --from 1700000001 --to 2023-11-14T23:13:22.5+01:00", """{"Level":-5} {"Speed":65535}""")]
    [InlineData("-s Speed,Level --latest", """{"Level":-5} {"Speed":65535} {"Speed":1}""")]
    [InlineData("-s Speed --latest --to 0:02", """{"Speed":2000} {"Speed":65535}""")]
    public async Task Options_choose_frames_and_shape_values(string options, string signals) =>
        Assert.Equal(signals, Signals(await Decode(Log, options.Split(' '))));

    [Fact]
    public async Task Each_channel_can_have_its_own_DBC()
    {
        var body = _scratch.Write("body.dbc", "BO_ 256 Door: 1 A\n SG_ Open : 0|1@1+ (1,0) [0|1] \"\" B\n");

        var run = await Decode(Log, "--dbc", $"can1={body}", "--dbc", $"can7={body}", "-s", "Speed,Open");

        Assert.Equal("""{"Speed":2000} {"Open":1} {"Speed":1}""", Signals(run));
        Assert.Contains("no frame came on 'can7'; the channels are can0, can1.", run.Error);
    }

    [Fact]
    public async Task The_summary_accounts_for_every_frame_and_names_the_unknown_ones()
    {
        var run = await Decode(
            "100#0100\n7E8#01\n00000100#01\n7E8#02\n100#R\n100#01\n12C#\n000001E5#05\n20000004#00\n100#1\n", "-s", "Speed");

        Assert.Equal(
            [
                "8 frames: 1 decoded, 3 unknown, 2 with no signal, 1 remote, 1 not chosen; 1 error frame; 1 damaged place.",
                "Unknown identifiers (frames): 0x7E8 (2), 0x00000100 (1).",
            ],
            run.ErrorLines[^2..]);
        Assert.Contains(run.ErrorLines, line => line.StartsWith("<stdin>(10,1): warning DBC302: ", StringComparison.Ordinal));
        Assert.Equal(0, run.ExitCode);
    }

    [Fact]
    public async Task Csv_has_a_row_for_each_value() => Assert.Equal(
        [
            "time,channel,id,message,signal,value,unit",
            "1700000001,can0,0x000001E5,Tank,Level,-5,l",
            "1700000002.000001,can1,0x100,Engine,Gear,Reverse,",
        ],
        (await Decode(Log, "--csv", "--labels", "-s", "Gear,Level", "--from", "0.5")).Lines);

    [Fact]
    public async Task Wide_csv_has_its_columns_in_the_order_asked_for() => Assert.Equal(
        [
            "time,channel,id,message,Engine.Pedal (%),Tank.Level (l),Engine.Speed (rpm)",
            "1700000000.125,can0,0x100,Engine,26.4,,2000",
            "1700000001,can0,0x000001E5,Tank,,-5,",
        ],
        (await Decode(Log, "--wide", "-s", "Pedal,Level,Speed", "--to", "1")).Lines);

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("@SUM(A1)", "'@SUM(A1)")]
    [InlineData("-", "'-")]
    [InlineData(" +2", "' +2")]
    [InlineData("a;=1", "\"a;'=1\"")]
    [InlineData("a, \\\"b\\\"", "\"a, \"\"b\"\"\"")]
    [InlineData("null", "null")]
    [InlineData("°C", "°C")]
    public async Task Text_in_csv_stays_text(string text, string cell)
    {
        var dbc = _scratch.Write("odd.dbc", $"BO_ 1 M: 1 A\n SG_ S : 0|8@1+ (1,0) [0|0] \"{text}\" B\n\nVAL_ 1 S 0 \"{text}\" ;\n");

        var run = await Tool.RunWith("(1.0) =cmd 001#00\n", default, "decode", dbc, "--csv", "--labels");

        Assert.Equal($"1,'=cmd,0x001,M,S,{cell},{cell}", run.Lines[1]);
    }

    [Theory]
    [InlineData("-s Sped", 1, "did you mean 'Speed'?")]
    [InlineData("nothing.log", 1, "nothing.log: error DBC300: there is no such file.")]
    [InlineData("--from 2 --to 1", 2, "later than")]
    [InlineData("--from 1,5", 2, "--from takes a time")]
    [InlineData("--dbc body.dbc", 2, "CHANNEL=FILE")]
    [InlineData("a.log --slcan nothing", 2, "not both")]
    [InlineData("--slcan nothing --socketcan nothing", 2, "two sources")]
    [InlineData("--socketcan nothing --bitrate 250k", 2, "ip link")]
    [InlineData("--slcan nothing --bitrate 33k", 2, "no rate of 33000")]
    [InlineData("--slcan nothing", 1, "no such serial port")]
    public async Task A_mistake_gets_one_clear_line(string options, int exitCode, string expected)
    {
        var run = await Decode(Log, options.Split(' '));

        Assert.Equal((exitCode, ""), (run.ExitCode, run.Out));
        Assert.Contains(expected, Assert.Single(run.ErrorLines));
    }

    [Fact]
    public async Task Convert_prints_candump_log_lines() => Assert.Equal(
        ["(1710244800.010000) can0 128#R2", "(1710244800.011500) can0 128#0E0F"],
        (await Tool.Run("convert", Places.Fixture("cases/trc-remote-frame.trc"))).Lines);

    [Fact]
    public async Task Only_the_first_hundred_damaged_lines_are_listed()
    {
        var run = await Tool.RunWith("001#\n" + string.Concat(Enumerable.Repeat("001#1\n", 150)), default, "convert");

        Assert.Equal(101, run.ErrorLines.Length);
        Assert.StartsWith("<stdin>(151,1): warning DBC302: 50 more", run.ErrorLines[^1]);
    }

    public void Dispose() => _scratch.Dispose();

    private static string Signals(Tool run) =>
        string.Join(' ', run.Lines.Select(line => JsonElement.Parse(line).GetProperty("signals").GetRawText()));

    private Task<Tool> Decode(string log, params string[] options) =>
        Tool.RunWith(log, default, ["decode", _scratch.Write("car.dbc", Dbc), .. options]);
}
