namespace DbcGate.Compiler.Boards;

/// <summary>What a controller's timing registers can hold, and the search for the best setting within that.</summary>
/// <param name="PrescalerStep">The MCP2515 halves its clock first, so its prescaler is even.</param>
internal sealed record TimingLimits(
    int PrescalerStep, int MaxPrescaler, int MinQuanta, int MaxSegment1, int MinSegment2, int MaxSegment2, int MaxJumpWidth)
{
    /// <summary>
    /// Lets 33,333 stand for 33,333.3. All the clocks of a bus may be about half a percent apart, and the crystals need their share of
    /// that.
    /// </summary>
    public const double RateTolerance = 0.001;

    /// <summary>A sample point this near, in percent of a bit, counts as met.</summary>
    public const double SampleTolerance = 1;

    public static TimingLimits Mcp2515 { get; } = new(2, 128, 6, 16, 2, 8, 4);

    public static TimingLimits Mcp2518Fd { get; } = new(1, 256, 8, 256, 1, 128, 128);

    public static TimingLimits Mcp2518FdData { get; } = new(1, 256, 5, 32, 1, 16, 16);

    /// <summary>The chip's prescaler goes to 1,024, but nanoFramework passes it as a byte.</summary>
    public static TimingLimits BxCan { get; } = new(1, 256, 8, 16, 1, 8, 4);

    /// <summary>The nearest rate, then the nearest sample point, then the finest quanta; null if no setting meets the rate.</summary>
    public ControllerTiming? Fit(int clockHz, int bitRate, double samplePercent)
    {
        double Miss(ControllerTiming timing) => Math.Abs(timing.SamplePercent - samplePercent);
        long RateError(ControllerTiming timing) => Math.Abs(((long)bitRate * timing.Prescaler * timing.Quanta) - clockHz);
        return Settings(clockHz, bitRate)
            .Where(timing => RateError(timing) <= clockHz * RateTolerance)
            .OrderBy(RateError)
            .ThenBy(timing => Math.Max(Miss(timing), SampleTolerance))
            .ThenBy(timing => timing.Prescaler)
            .ThenBy(Miss)
            .FirstOrDefault();
    }

    private IEnumerable<ControllerTiming> Settings(int clockHz, int bitRate)
    {
        for (var prescaler = PrescalerStep; prescaler <= MaxPrescaler; prescaler += PrescalerStep)
        {
            var quanta = (int)Math.Round((double)clockHz / prescaler / bitRate);
            for (var segment2 = MinSegment2; segment2 <= MaxSegment2 && quanta >= MinQuanta; segment2++)
            {
                var segment1 = quanta - 1 - segment2;
                if (segment1 >= segment2 && segment1 <= MaxSegment1)
                {
                    // The jump must fit both phases, of which the first is half of segment 1, and leave the time to process a sample.
                    var jump = Math.Min(MaxJumpWidth, Math.Min(segment2 + 1 - MinSegment2, (segment1 + 1) / 2));
                    yield return new ControllerTiming(bitRate, prescaler, segment1, segment2, jump);
                }
            }
        }
    }
}
