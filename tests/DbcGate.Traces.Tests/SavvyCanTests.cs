namespace DbcGate.Traces.Tests;

public class SavvyCanTests
{
    [Theory]
    [InlineData("Time Stamp,ID,Extended,Bus,LEN,D1,D2\n1500,0000021A,false,1,2,0E,36,\n")]
    [InlineData("Time Stamp,ID,Extended,Dir,Bus,LEN,D1,D2,D3\n1500,0000021A,false,Rx,1,2,0E,36,00,\n")]
    [InlineData("Time Stamp,ID,Extended,Bus,DLC,D1,D2,D3\n1500,21a,0,1,2,0e,36,0\n")]
    [InlineData("Time Stamp;ID;Extended;Dir;Bus;LEN;D1;D2\n1500;21A;FALSE;Rx;1;2;E;36\n;;;;;;;\n")]
    [InlineData("\"Time Stamp\",\"ID\",\"Extended\",\"Bus\",\"LEN\",\"D1\",\"D2\"\n"
        + "\"1500\",\"0x21A\",\"false\",\"1\",\"2\",\"0E\",\"36\"\n")]
    public void Both_versions_are_read_also_from_a_spreadsheet(string text)
    {
        var played = Played.Of(text);

        Assert.Equal(["21A#0E36"], played.Texts);
        Assert.Equal((1500, "can1", 0), (played.Times[0], played.Frames[0].Channel, played.Problems.Count));
    }

    [Fact]
    public void Negative_times_count_from_the_first_frame() =>
        Assert.Equal([0, 250], Played.Of("Time Stamp,ID,Extended,Bus,LEN,D1\n"
            + "-1688000000000500,1,false,0,0,\n-1688000000000250,1,true,0,0,\n").Times);

    [Fact]
    public void A_number_that_a_spreadsheet_has_mangled_is_reported() =>
        Assert.StartsWith(
            "trace(2,1): warning DBC302: a spreadsheet",
            Assert.Single(Played.Of("Time Stamp,ID,Extended,Bus,LEN,D1\n1500,1.00E+05,false,0,0,\n").Problems).ToString());
}
