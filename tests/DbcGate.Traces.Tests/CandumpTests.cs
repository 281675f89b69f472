using DbcGate.Traces.Formats;

namespace DbcGate.Traces.Tests;

public class CandumpTests
{
    [Theory]
    [InlineData("(1700000000.000001) can0 123#1122", "123#1122")]
    [InlineData("(1700000000.000001)  can0 00000123#", "00000123#")]
    [InlineData("(1700000000.000001)\tcan0\t7ff#aabb\tT", "7FF#AABB")]
    [InlineData("(1700000000.000001999) can0 123#R3", "123#R3")]
    [InlineData("(1700000000.000001) can0 123##511", "123##111")]
    [InlineData("(1700000000.000001) can0 123#1122334455667788_E", "123#1122334455667788")]
    [InlineData("(1700000000.000001) can0 123#11.2233.44", "123#11223344")]
    [InlineData(" (2023-11-14 22:13:20.000001)  can0  123   [2]  11 22", "123#1122")]
    [InlineData(" (1700000000.000001)  can0  RX B -  18FF0001  [02]  11 22", "18FF0001##11122")]
    [InlineData(" (1700000000.000001)  can0  123   [2]  41 20                     'A '", "123#4120")]
    [InlineData(" (1700000000.000001)  can0  123   [2]  00010001 11110000", "123#11F0")]
    [InlineData(" (1700000000.000001)  can0  123   {C}  01 02 03 04 05 06 07 08", "123#0102030405060708")]
    [InlineData(" (1700000000.000001)  can0  123   [4]  remote request", "123#R4")]
    [InlineData("(1700000000.000001) RX0 A8 [2] 11 22", "0A8#1122")]
    [InlineData("(1700000000.000001) TX1 CF00400 [1] 11", "0CF00400#11")]
    public void Every_form_of_line_is_read(string line, string expected)
    {
        var played = Played.Of(line + "\n");

        Assert.Equal([expected], played.Texts);
        Assert.Equal([1_700_000_000_000_001], played.Times);
        Assert.Empty(played.Problems);
    }

    [Theory]
    [InlineData("(1.0) can0 123#112", "pairs")]
    [InlineData("(1.0) can0 123#11ZZ", "pairs")]
    [InlineData("(1.0) can0 123#11 22", "more after")]
    [InlineData("(1.0) can0 800#11", "identifier")]
    [InlineData("(1.0) can0 1234#11", "identifier")]
    [InlineData("(1.0) can0 FFFFFFFF#11", "identifier")]
    [InlineData("(1.0) can0 123#112233445566778899", "more than 8")]
    [InlineData("(1.0) can0 123#11(2.0) can0 124#22", "more after")]
    [InlineData("(1.0) can0 123##", "flags")]
    [InlineData("(1.0) can0 45123#81:00:12345678#11", "CAN XL")]
    [InlineData("(x) can0 123#11", "time")]
    [InlineData("(99999999999999999999.0) can0 123#11", "time")]
    [InlineData("(1.0) c\"n 123#11", "interface")]
    [InlineData("(1.0)", "interface")]
    [InlineData("(", "time")]
    [InlineData("can0 12 [1] 11", "identifier")]
    [InlineData("can0 123 [3] 11 22", "fewer")]
    [InlineData("can0 123 [1] 11 22", "more data")]
    [InlineData("can0 123 [2] 22`11", "fewer")]
    public void A_damaged_line_is_reported_with_its_number_and_skipped(string line, string cause)
    {
        var played = Played.Of($"(0.5) can0 001#01\n{line}\n(3.0) can0 002#02\n");

        Assert.Equal(["001#01", "002#02"], played.Texts);
        Assert.StartsWith("trace(2,1): warning DBC302: ", Assert.Single(played.Problems).ToString());
        Assert.Contains(cause, played.Problems[0].Message);
    }

    [Fact]
    public void Error_frames_are_counted_and_their_explanations_passed_over()
    {
        var played = Played.Of("(1.0) can0 20000004#0004000000000000\n  can0  20000004   [8]  00 04 00 00 00 00 00 00   "
            + "ERRORFRAME\n\tcontroller-problem{rx-error-warning}\n");

        Assert.Equal((0, 0, 2), (played.Frames.Count, played.Problems.Count, played.ErrorFrames));
    }

    [Fact]
    public void Lines_without_time_or_interface_are_read()
    {
        var played = Played.Of("# a note\n123#11\n  vcan1  124   [1]  22\n");

        Assert.Equal([("can0", 0L), ("vcan1", 0L)], played.Frames.Select(frame => (frame.Channel, frame.TimeUs)));
    }

    [Fact]
    public void Times_that_look_like_deltas_are_doubted_once()
    {
        var played = Played.Of(" (000.020000) can0 123 [0]\n (000.010000) can0 123 [0]\n (000.000100) can0 123 [0]\n");

        Assert.Equal((2, TraceProblem.DoubtfulTime), (Assert.Single(played.Problems).Line, played.Problems[0].Code));
    }

    [Fact]
    public void What_is_written_is_read_back()
    {
        var frames = RandomFrames.Make(seed: 1, 3000);
        using var log = new MemoryStream();
        var writer = new CandumpWriter(log);
        frames.ForEach(writer.Write);
        writer.Flush();

        var played = Played.Of(log.ToArray());

        Assert.Equal(frames.Select(Fields), played.Frames.Select(Fields));

        static object Fields(Frame frame) => (frame.Id, frame.TimeUs, frame.IsFd, frame.FdFlags,
            frame.IsRemote ? frame.RequestedLength : 0, Convert.ToHexString(frame.Payload));
    }
}
