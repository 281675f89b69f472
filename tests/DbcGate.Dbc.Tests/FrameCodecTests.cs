namespace DbcGate.Dbc.Tests;

public class FrameCodecTests
{
    private const string Dbc = """
        BO_ 256 Plain: 4 X
         SG_ Tenths : 0|8@1+ (0.1,0) [0|20] "V" X
         SG_ Falling : 15|12@0- (-0.5,10) [0|0] "" X
         SG_ Mode : 16|4@1+ (1,0) [0|2] "" X
         SG_ Preset : 24|8@1- (1,0) [0|0] "" X
         SG_ PresetLow : 24|4@1+ (1,0) [0|0] "" X
         SG_ Beyond : 32|8@1+ (1,0) [0|0] "" X
        BO_ 2147484160 Paged: 4 X
         SG_ Top M : 0|4@1+ (1,0) [0|0] "" X
         SG_ Sub m2M : 4|4@1+ (1,0) [0|0] "" X
         SG_ Other m1 : 8|8@1+ (1,0) [0|0] "" X
         SG_ Wide m3 : 8|8@1+ (1,0) [0|0] "" X
         SG_ Narrow m6 : 16|8@1+ (1,0) [0|0] "" X
         SG_ Never m99 : 24|8@1+ (1,0) [0|0] "" X
        BO_ 3 Long: 10 X
         SG_ Last : 72|8@1+ (1,0) [0|0] "" X
        BO_ 4 Constant: 1 X
         SG_ Five : 0|8@1+ (0,5) [0|0] "" X
        BA_DEF_ SG_ "GenSigStartValue" INT -1000 1000;
        BA_ "GenSigStartValue" SG_ 256 Preset -2;
        BA_ "GenSigStartValue" SG_ 2147484160 Top 1;
        BA_ "GenSigStartValue" SG_ 2147484160 Other 170;
        BA_ "GenSigStartValue" SG_ 2147484160 Narrow 187;
        VAL_ 256 Mode 0 "Off" 1 "Heat " 2 "10" 3 "Reserved" 4 "Reserved" 15 "Not available" ;
        SG_MUL_VAL_ 2147484160 Sub Top 2-2;
        SG_MUL_VAL_ 2147484160 Other Top 1-1;
        SG_MUL_VAL_ 2147484160 Wide Sub 3-4, 6-9;
        SG_MUL_VAL_ 2147484160 Narrow Sub 5-7;
        SG_MUL_VAL_ 2147484160 Never Top 99-99;
        """;

    private readonly FrameCodec _codec = new(Database.Parse(Dbc));

    [Theory]
    [InlineData("Plain", "100#000000FE")]
    [InlineData("Plain Tenths=0.3", "100#030000FE")]
    [InlineData("Plain Tenths=0.35", "100#040000FE")]
    [InlineData("Plain Tenths=0.349999999999999999999999999", "100#030000FE")]
    [InlineData("Plain Tenths=2e1", "100#C80000FE")]
    [InlineData("Plain Falling=10.25 Preset=0x7f", "100#00FFF07F")]
    [InlineData("Plain Falling=1034 Preset=-128", "100#00800080")]
    [InlineData("Plain Mode=heat", "100#000001FE")]
    [InlineData("Plain PresetLow=1", "100#000000F1")]
    [InlineData("0x100 Preset=17 PresetLow=1", "100#00000011")]
    [InlineData("Paged", "00000200#01AA0000")]
    [InlineData("Paged Wide=1", "00000200#32010000")]
    [InlineData("Paged Wide=1 Narrow=2", "00000200#62010200")]
    [InlineData("Paged Wide=1 Sub=7", "00000200#7201BB00")]
    [InlineData("Paged Top=9", "00000200#09000000")]
    [InlineData("Long Last=1", "003##0000000000000000000010000")]
    [InlineData("Constant Five=5", "004#00")]
    public void Values_give_this_frame(string command, string expected) => Assert.Equal(expected, Encode(command).ToString());

    [Theory]
    [InlineData("Plane", "DBC350: there is no message 'Plane'; did you mean 'Plain'?")]
    [InlineData("Plain tenths=1", "DBC350: Plain has no signal 'tenths'; did you mean 'Tenths'?")]
    [InlineData("Plain Tenths=20.01", "DBC353: '20.01': Tenths is outside its range, 0 to 20 V")]
    [InlineData("Plain Tenths=1,5", "write decimals with a point")]
    [InlineData("Plain Tenths=1e999999999", "DBC352")]
    [InlineData("Plain Tenths=NaN", "DBC352")]
    [InlineData("Plain Tenths=", "DBC352")]
    [InlineData("Plain Falling=1034.25", "DBC354: '1034.25': Falling does not fit its 12 bits; it can hold -1013.5 to 1034")]
    [InlineData("Plain Mode=Cool", "(labels: 'Off', 'Heat ', '10', 'Reserved', 'Not available')")]
    [InlineData("Plain Mode=Reserved", "several values")]
    [InlineData("Plain Mode=15", "DBC353")]
    [InlineData("Plain Mode=1 Mode=1", "Mode is given twice")]
    [InlineData("Plain Preset=17 PresetLow=2", "DBC355: PresetLow shares bits")]
    [InlineData("Plain Beyond=0", "DBC354")]
    [InlineData("Paged Other=1 Wide=1", "are on different pages of Top")]
    [InlineData("Paged Wide=1 Top=1", "DBC355: Wide is not on the page that Top selects")]
    [InlineData("Paged Wide=1 Sub=5", "Wide is not on the page that Sub selects")]
    [InlineData("Paged Never=1", "Never")]
    [InlineData("Constant Five=6", "factor of 0")]
    public void What_cannot_be_sent_is_refused_with_the_reason(string command, string expected)
    {
        Assert.Contains(expected, Assert.Throws<InputException>(() => Encode(command)).Message);
        Assert.Equal("00000200#01AA0000", Encode("Paged").ToString());
    }

    [Fact]
    public void Labels_and_raw_values_can_be_asked_for()
    {
        Assert.Equal(
            "100#C80002FE", _codec.Encode("Plain", ("Tenths", SignalInput.Raw(200)), ("Mode", SignalInput.Label("10"))).ToString());
        Assert.Equal("100#01000FFE", _codec.Encode("Plain", ("Tenths", 0.1f), ("Mode", "Not available")).ToString());
        Assert.Contains("DBC353", Assert.Throws<InputException>(() => _codec.Encode("Plain", ("Tenths", SignalInput.Raw(201)))).Message);
        Assert.Contains(
            "whole number", Assert.Throws<InputException>(() => _codec.Encode("Plain", ("Tenths", SignalInput.Raw(1.5)))).Message);
    }

    [Fact]
    public void Without_the_range_check_the_bits_still_limit_a_value()
    {
        var codec = new FrameCodec(Database.Parse(Dbc)) { CheckRanges = false };

        Assert.Equal(255, codec.Encode("Plain", ("Tenths", 25.5)).Data[0]);
        Assert.Contains("DBC354", Assert.Throws<InputException>(() => codec.Encode("Plain", ("Tenths", 25.55))).Message);
    }

    [Fact]
    public void A_decoded_value_has_raw_physical_unit_and_label()
    {
        var frame = _codec.Decode(0x100, [0x03, 0xFF, 0xF1]);

        Assert.Equal("Plain: Tenths = 0.3 V, Falling = 10.5, Mode = Heat ", frame.ToString());
        Assert.Equal((3, 0.3, "V", null), (frame["Tenths"].Raw, frame["Tenths"].Physical, frame["Tenths"].Unit, frame["Tenths"].Label));
        Assert.Equal(-1, frame["Falling"].Raw);
        Assert.Null(frame.Find("Preset"));
        Assert.Null(_codec.Decode(0x200, [1, 2]));
        Assert.Equal("Paged: Top = 1, Other = 2", _codec.Decode(0x200, [1, 2], extended: true).ToString());
    }

    private EncodedFrame Encode(string command) =>
        _codec.Encode(
            command.Split(' ')[0], command.Split(' ').Skip(1).Select(pair => (pair.Split('=')[0], (SignalInput)pair.Split('=')[1])));

    [Fact]
    public void Decoding_and_encoding_both_follow_an_edit()
    {
        var database = Database.Parse(Given.Tank);
        var codec = new FrameCodec(database);
        Assert.Equal(("Tank: Level = 4", 4), ($"{codec.Decode(291, [4])}", codec.Encode("Tank", ("Level", 4)).Data[0]));

        database["Tank"]["Level"].WithName("Litres").WithScale(2);
        Assert.Equal(("Tank: Litres = 8", 2), ($"{codec.Decode(291, [4])}", codec.Encode("Tank", ("Litres", 4)).Data[0]));
    }
}
