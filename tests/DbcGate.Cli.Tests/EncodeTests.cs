namespace DbcGate.Cli.Tests;

public class EncodeTests
{
    [Theory]
    [InlineData("ev.dbc", "Drive Speed=52.5 Gear=Drive SteeringAngle=-0.1", "100#821400F3FF03")]
    [InlineData("ev.toml", "ClimateRequest Mode=heat", "500#212A")]
    [InlineData("ev.dbc", "0x500 --raw TargetTemp=0x20 Mode=Cool", "500#2220")]
    [InlineData("ev.dbc", "ClimateRequest Mode=\"Cool\" TargetTemp=40 --no-range-check", "500#2250")]
    [InlineData("ev.dbc", "Charger ChargeVoltage=66.4", "18FF50E5#0298000000")]
    [InlineData("ev.dbc", "BatteryCells Cell05=4.096", "210#0100100000000000")]
    [InlineData("obd2.dbc", "ObdRequest Pid=EngineSpeed", "7DF#02010C0000000000")]
    public async Task The_frame_is_printed_as_cansend_takes_it(string input, string arguments, string expected)
    {
        var run = await Tool.Run(["encode", Places.Sample(input), .. arguments.Split(' ')]);

        Assert.Equal(new Tool(0, expected + "\n", ""), run);
    }

    [Theory]
    [InlineData("ClimateRequest TargetTemp=40", 1, "16 to 28 degC; --no-range-check allows it")]
    [InlineData("ClimateRequest TargetTemp=128 --no-range-check", 1, "it can hold 0 to 127.5")]
    [InlineData("BatteryCells Cell01=4 Cell05=4 --no-range-check", 1, "different pages of CellPage")]
    [InlineData("Climate", 1, "did you mean 'ClimateRequest'?")]
    [InlineData("Drive Speed 5", 2, "'Speed' is neither an option nor NAME=VALUE")]
    public async Task A_refusal_is_one_line_and_no_frame(string arguments, int exitCode, string expected)
    {
        var run = await Tool.Run(["encode", Places.Sample("ev.dbc"), .. arguments.Split(' ')]);

        Assert.Equal((exitCode, ""), (run.ExitCode, run.Out));
        Assert.Contains(expected, Assert.Single(run.ErrorLines));
    }

    [Fact]
    public async Task A_start_value_that_does_not_fit_is_named()
    {
        using var scratch = new Scratch();
        var dbc = scratch.Write("a.dbc", """
            BO_ 1 M: 1 X
             SG_ S : 0|4@1+ (1,0) [0|0] "" X
            BA_DEF_ SG_ "GenSigStartValue" INT 0 255;
            BA_ "GenSigStartValue" SG_ 1 S 17;
            """);

        var run = await Tool.Run("encode", dbc, "M");

        Assert.Equal("001#00\n", run.Out);
        Assert.Contains("warning DBC356", Assert.Single(run.ErrorLines));
    }
}
