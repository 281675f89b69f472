using DbcGate.Compiler.Boards;

namespace DbcGate.Compiler.Tests;

public class TimingTests
{
    [Theory]
    [InlineData("mcp2515", 16_000_000, 500_000, 87.5, "2 13 2 1")]
    [InlineData("mcp2515", 8_000_000, 500_000, 87.5, "2 5 2 1")]
    [InlineData("mcp2515", 8_000_000, 250_000, 87.5, "2 13 2 1")]
    [InlineData("mcp2515", 16_000_000, 1_000_000, 75, "2 5 2 1")]
    [InlineData("mcp2515", 16_000_000, 33_333, 87.5, "30 13 2 1")]
    [InlineData("mcp2515", 8_000_000, 1_000_000, 75, null)]
    [InlineData("mcp2518fd", 40_000_000, 500_000, 80, "1 63 16 16")]
    [InlineData("data", 40_000_000, 2_000_000, 75, "1 14 5 5")]
    [InlineData("data", 40_000_000, 5_000_000, 75, "1 5 2 2")]
    [InlineData("data", 20_000_000, 8_000_000, 75, null)]
    [InlineData("bxcan", 54_000_000, 500_000, 87.5, "6 15 2 2")]
    [InlineData("bxcan", 54_000_000, 800_000, 80, null)]
    [InlineData("bxcan", 54_000_000, 5_000, 87.5, null)]
    public void Usual_rates_get_these_segments(string controller, int clockHz, int rate, double sample, string? expected)
    {
        var timing = LimitsOf(controller).Fit(clockHz, rate, sample);

        Assert.Equal(expected, timing is null ? null : $"{timing.Prescaler} {timing.Segment1} {timing.Segment2} {timing.JumpWidth}");
    }

    [Theory]
    [InlineData("mcp2515")]
    [InlineData("mcp2518fd")]
    [InlineData("data")]
    [InlineData("bxcan")]
    public void Every_rate_that_the_registers_can_make_is_met_exactly(string controller)
    {
        var limits = LimitsOf(controller);
        var random = new Random(1);
        for (var i = 0; i < 200; i++)
        {
            var prescaler = limits.PrescalerStep * random.Next(1, (limits.MaxPrescaler / limits.PrescalerStep) + 1);
            var quanta = random.Next(limits.MinQuanta, limits.MaxSegment1 + limits.MaxSegment2 + 2);
            var rate = random.Next(5_000, 20_000);

            var timing = limits.Fit(rate * prescaler * quanta, rate, random.Next(50, 96));

            Assert.Equal(prescaler * quanta, timing.Prescaler * timing.Quanta);
            Assert.Equal(0, timing.Prescaler % limits.PrescalerStep);
            Assert.InRange(timing.Segment1, timing.Segment2, limits.MaxSegment1);
            Assert.InRange(timing.Segment2, limits.MinSegment2, limits.MaxSegment2);
            Assert.InRange(timing.JumpWidth, 1, Math.Min(timing.Segment2, limits.MaxJumpWidth));
        }
    }

    private static TimingLimits LimitsOf(string controller) => controller switch
    {
        "mcp2515" => TimingLimits.Mcp2515,
        "mcp2518fd" => TimingLimits.Mcp2518Fd,
        "data" => TimingLimits.Mcp2518FdData,
        _ => TimingLimits.BxCan,
    };
}
