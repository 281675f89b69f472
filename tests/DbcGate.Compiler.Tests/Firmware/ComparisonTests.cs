using System.Text;
using DbcGate.Codec;
using DbcGate.Compiler.Emulation;
using DbcGate.Dbc;
using DbcGate.Dbc.Tables;
using DbcGate.Firmware;

namespace DbcGate.Compiler.Tests.Firmware;

/// <summary>The desktop stands in for nanoCLR here, with its output tampered with: the real one gives no difference to report.</summary>
public class ComparisonTests
{
    private static readonly TablePlan s_plan = TablePlan.Of(Database.Parse("""
        BO_ 291 Engine: 4 N
         SG_ Page M : 0|8@1+ (1,0) [0|0] "" N
         SG_ Torque m1 : 8|8@1- (1,0) [0|0] "" N
         SG_ Speed m200 : 23|12@0- (1,0) [0|0] "" N
        """));

    private static readonly ReplayJob s_job = new(
        s_plan, [new(1_000_000, 291, [1, 5, 0, 0], false), new(2_000_000, 291, [1, 0xF0, 0, 0], false)]);

    [Fact]
    public void The_same_output_is_no_difference()
    {
        var comparison = Compare((_, text) => text);

        Assert.Equal((0, 2, 4), (comparison.DifferenceCount, comparison.DecodedFrames, comparison.Values));
    }

    [Fact]
    public void A_wrong_value_is_shown_with_its_frame_and_signal()
    {
        var comparison = Compare((channel, text) => channel == ReplayChannel.Values ? text.Replace("-16", "240") : text);

        Assert.Equal("Frame 2, 123#01F00000: Torque is -16 on the desktop and 240 on nanoCLR", Assert.Single(comparison.Differences));
    }

    [Fact]
    public void A_wrong_byte_from_the_gateway_is_shown_in_its_record()
    {
        var comparison = Compare((channel, text) => channel == ReplayChannel.Policy ? text.Replace("-16", "240") : text);

        Assert.Matches("(?s)MQTT bytes with the policy on.*desktop: .*-16.*nanoCLR: .*240", Assert.Single(comparison.Differences));
    }

    [Theory]
    [InlineData(ReplayChannel.Values)]
    [InlineData(ReplayChannel.EveryFrame)]
    public void Missing_output_is_a_difference(char silent) =>
        Assert.Equal(1, Compare((channel, text) => channel == silent ? null : text).DifferenceCount);

    [Fact]
    public void Extra_output_is_a_difference()
    {
        var comparison = Compare((_, text) => text);

        comparison.Check((char)(ReplayChannel.Policy + ReplayChannel.Bus), [1]);

        Assert.Contains("frames sent", Assert.Single(comparison.Differences));
    }

    [Fact]
    public void Made_up_frames_take_each_page_to_its_extremes()
    {
        var table = Table.Load(TableWriter.Write(s_plan));
        var decoder = new Codec.Decoder(table);

        var seen = ProbeFrames.Of(s_plan)
            .SelectMany(frame => Enumerable.Range(0, decoder.Decode(frame.Id, frame.Payload, 0, frame.Payload.Length))
            .Select(value => $"{table.SignalName(decoder.Signal(value))}={decoder.Text(value)}")).ToHashSet();

        Assert.Superset(new HashSet<string> { "Torque=-128", "Torque=127", "Torque=-1", "Speed=-2048", "Speed=2047", "Speed=0" }, seen);
    }

    private static Comparison Compare(Func<char, string, string> tamper)
    {
        var comparison = new Comparison(s_job);
        void OnOutput(char channel, byte[] data, int offset, int count)
        {
            if (channel != ReplayChannel.EndOfJob && tamper(channel, Encoding.Latin1.GetString(data, offset, count)) is { } text)
            {
                comparison.Check(channel, Encoding.Latin1.GetBytes(text));
            }
        }

        new ReplayScript(OnOutput).Play(ScriptWriter.Write([s_job]).Single());
        comparison.Finish();
        return comparison;
    }
}
