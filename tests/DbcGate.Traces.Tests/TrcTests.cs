namespace DbcGate.Traces.Tests;

public class TrcTests
{
    [Theory]
    [InlineData(";####", "1) 12.5 0123 2 0A 0B", "can0 123#0A0B")]
    [InlineData(";$FILEVERSION=1.1", "1) 12.5 Rx 00000123 2 0A 0B", "can0 00000123#0A0B")]
    [InlineData(";$FILEVERSION=1.2", "1) 12.500 2 Rx 0123 2 0A 0B", "can1 123#0A0B")]
    [InlineData(";$FILEVERSION=1.3", "1) 12.500 2 Tx 0123 - 2 RTR", "can1 123#R2")]
    [InlineData(";$FILEVERSION=2.0\n;$COLUMNS=N,O,T,I,d,l,D", "1 12.500 FB 0123 Rx 12 01 02 03 04 05 06 07 08 09 0A 0B 0C",
        "can0 123##10102030405060708090A0B0C")]
    [InlineData(";$FILEVERSION=2.1\n;$COLUMNS=N,O,T,B,I,d,R,L,D", "1 12.500 FD 3 0123 Rx - 9 01 02 03 04 05 06 07 08 09 0A 0B 0C",
        "can2 123##00102030405060708090A0B0C")]
    [InlineData(";$FILEVERSION=2.1\n;$COLUMNS=O,T,I,d,L,D", "12,500 RR 0123 Rx 4", "can0 123#R4")]
    public void Each_version_has_its_columns(string header, string line, string expected)
    {
        var played = Played.Of($"{header}\n{line}\n");

        Assert.Equal(expected, $"{played.Frames.Single().Channel} {played.Texts[0]}");
        Assert.Equal([12_500], played.Times);
    }

    [Theory]
    [InlineData(";$FILEVERSION=1.1\n;$STARTTIME=45363.5\n1) 1.0 Rx 0123 0")]
    [InlineData(";$FILEVERSION=1.1\n;$STARTTIME=45363,5\n1) 1.0 Rx 0123 0")]
    [InlineData(";####\n; Start time: 12.03.2024 12:00:00.000\n1) 1 0123 0")]
    public void Times_count_from_the_start_date(string text) => Assert.Equal([1_710_244_800_001_000], Played.Of(text).Times);

    [Fact]
    public void Events_are_passed_over_and_damage_is_reported()
    {
        var played = Played.Of("""
            ;$FILEVERSION=2.1
            1 1.0 ER 1 - Rx - 5 04 00 02 00 00
            2 2.0 EV 1 a user's note
            3 3.0 DT 1 0123 Rx - 2 0A
            4 4.0 DT 1 0123 Rx - 1 0A

            """);

        Assert.Equal(["123#0A"], played.Texts);
        Assert.Equal((4, 1), (Assert.Single(played.Problems).Line, played.ErrorFrames));
    }
}
