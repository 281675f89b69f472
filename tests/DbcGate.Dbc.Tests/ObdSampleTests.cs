namespace DbcGate.Dbc.Tests;

public class ObdSampleTests
{
    private readonly FrameCodec _codec = new(Database.Load(Places.Sample("obd2.dbc")));

    [Theory]
    [InlineData("04410C1AF8555555", "EngineSpeed = 1726 rpm")]
    [InlineData("0341053C", "CoolantTemp = 20 degC")]
    [InlineData("0641018307650400", "TroubleCodeCount = 3")]
    [InlineData("0441423598000000", "ModuleVoltage = 13.72 V")]
    [InlineData("037F011200000000", "RejectReason = 18")]
    public void An_answer_ends_with_its_value(string data, string expected) =>
        Assert.Equal(expected, _codec.Decode(0x7E8, Convert.FromHexString(data)).Signals[^1].ToString());

    [Fact]
    public void A_piece_of_a_longer_answer_is_not_read_as_a_value()
    {
        // The letters of a VIN: 'A' looks like service 01, and '1' like PID 0x31.
        var frame = _codec.Decode(0x7E8, "!A1BCDEF"u8);

        Assert.Equal("ObdResponse: FrameType = Consecutive", frame.ToString());
    }
}
