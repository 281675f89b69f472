namespace DbcGate.Compiler.Boards;

/// <summary>
/// How a controller divides one bit. All numbers are true counts, not a register's count less one.
/// <code>
/// | sync (1) |      Segment1      | Segment2 |     in quanta of Prescaler clock periods
///                                 ^ sample point
/// </code>
/// </summary>
internal sealed record ControllerTiming(int BitRate, int Prescaler, int Segment1, int Segment2, int JumpWidth)
{
    public int Quanta => 1 + Segment1 + Segment2;

    public double SamplePercent => 100.0 * (1 + Segment1) / Quanta;
}
