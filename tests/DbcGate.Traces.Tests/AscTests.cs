using System.Text;

namespace DbcGate.Traces.Tests;

public class AscTests
{
    private const long March12Us = 1_710_201_600_000_000;

    [Theory]
    [InlineData("Tue Mar 12 09:15:30.250 am 2024", 9)]
    [InlineData("Tue Mar 12 09:15:30.250 PM 2024", 21)]
    [InlineData("Tue Mar 12 12:15:30.250 am 2024", 0)]
    [InlineData("Tue Mar 12 12:15:30.250 pm 2024", 12)]
    [InlineData("Die Mär 12 21:15:30.250 2024", 21)]
    [InlineData("Di Mär 12 09:15:30.250 nachm. 2024", 21)]
    [InlineData("Di Mrz 12 21:15:30,250 2024", 21)]
    public void Dates_are_read_in_both_languages_and_encodings(string date, int hour)
    {
        foreach (var encoding in new[] { Encoding.UTF8, Encoding.Latin1 })
        {
            var played = Played.Of(encoding.GetBytes($"date {date}\nbase hex timestamps absolute\n 1.5 1 123 Rx d 0\n"));

            Assert.Equal([March12Us + (((hour * 3600L) + (15 * 60) + 30) * 1_000_000) + 1_750_000], played.Times);
        }
    }

    [Theory]
    [InlineData("mar. févr. 12 09:15:30 2024")]
    [InlineData("Tue Mar 12 09:15:30 em 2024")]
    public void An_unknown_date_is_reported_and_times_count_from_the_start(string date)
    {
        var played = Played.Of($"date {date}\n 1.5 1 123 Rx d 0\n");

        Assert.Equal([1_500_000], played.Times);
        Assert.Equal(TraceProblem.DoubtfulTime, Assert.Single(played.Problems).Code);
    }

    [Fact]
    public void Relative_times_add_up_over_events_of_every_kind()
    {
        var played = Played.Of("""
            base hex  timestamps relative
               0.100000 1  123  Rx   d 1 01
               0.010000 Li 2d   Rx     2 01 02  checksum = 7f
               0.001000 1  ErrorFrame
               0.000100 L2 2d   Tx     1 01  checksum = 7f
               0.000010 1  124  TxRq d 1 02
               0.000001 2  124  Tx   d 1 02

            """);

        Assert.Equal([100_000, 111_111], played.Times);
        Assert.Equal(["can0", "can1"], played.Frames.Select(frame => frame.Channel));
        Assert.Equal((0, 1), (played.Problems.Count, played.ErrorFrames));
    }

    [Theory]
    [InlineData("dec", "1 291 Rx d 3 10 255 0", "123#0AFF00")]
    [InlineData("hex", "1 ACC Rx d 1 0A  Length = 1 BitCount = 2 ID = 291", "123#0A")]
    [InlineData("hex", "1 ACCx Rx d 1 0A  Length = 1 BitCount = 2 ID = 2764x", "00000ACC#0A")]
    [InlineData("hex", "CANFD 1 123 Tx 1 0 d 2 2 0A 0B  Length = 1 BitCount = 2 ID = 291", "123##10A0B")]
    [InlineData("hex", "CANFD 1 12x Rx 0 1 d 1 1 0A", "00000012##20A")]
    [InlineData("hex", "CANFD 1 123 Rx 0 0 r 4", "123#R4")]
    [InlineData("dec", "1 291x Rx r 2", "00000123#R2")]
    [InlineData("dec", "CANFD 1 Rx 291 1 0 9 12 1 2 3 4 5 6 7 8 9 10 11 12 0 0 3000 0 0 0 0 0", "123##10102030405060708090A0B0C")]
    [InlineData("hex", "CANFD 1 Rx 123 0 0 2 2 0A 0B 0 0 200000 0 0 0 0 0", "123#0A0B")]
    [InlineData("hex", "CANFD 1 Rx 123 0 0 0 0 0 0 1000 0 0 0 0 0", "123##0")]
    [InlineData("hex", "CANFD 1 Rx 123 0 0 0 0 0 0 10 0 0 0 0 0", "123#R")]
    [InlineData("hex", "1 Engine Rx d 1 0A  Length = 0 BitCount = 0 ID = 291x", "00000123#0A")]
    [InlineData("hex", "1 18FEF100 Rx d 1 0A", "18FEF100#0A")]
    public void Frames_are_read_in_either_base(string numbers, string line, string expected) =>
        Assert.Equal([expected], Played.Of($"base {numbers} timestamps absolute\n 0.5 {line}\n").Texts);

    [Theory]
    [InlineData("0.5 1 123 Rx d 3 01 02")]
    [InlineData("0.5 1 123 Rx d 3 01 02 Length = 0")]
    [InlineData("0.5 1 123 Rx d 1 01 02")]
    [InlineData("0.5 1 123 Rx d 1 100")]
    [InlineData("0.5 1 12G Rx d 1 01")]
    [InlineData("0.5 1 123 R")]
    [InlineData("0.5 CANFD 1 Rx 123 1 0 9 12 01 02")]
    [InlineData("0.x 1 123 Rx d 1 01")]
    public void A_damaged_line_is_reported(string line)
    {
        var played = Played.Of($"base hex timestamps absolute\n{line}\n 1.0 1 1 Rx d 0\n");

        Assert.Equal(["001#"], played.Texts);
        Assert.Equal(2, Assert.Single(played.Problems).Line);
    }

    [Fact]
    public void A_byte_that_is_cut_in_half_is_not_read_as_a_smaller_one()
    {
        var played = Played.Of("base hex timestamps absolute\n 0.5 1 123 Rx d 2 01 A");

        Assert.Empty(played.Frames);
        Assert.Equal(TraceProblem.CutOff, Assert.Single(played.Problems).Code);
    }
}
