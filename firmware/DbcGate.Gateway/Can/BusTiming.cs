namespace DbcGate.Gateway.Can;

/// <summary>The division of one bit, as the host worked it out: true counts, with the prescaler in clock periods.</summary>
internal sealed class BusTiming(int prescaler, int segment1, int segment2, int jumpWidth)
{
    public readonly int Prescaler = prescaler;
    public readonly int Segment1 = segment1;
    public readonly int Segment2 = segment2;
    public readonly int JumpWidth = jumpWidth;
}
