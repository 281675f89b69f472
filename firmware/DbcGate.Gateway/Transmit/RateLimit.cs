namespace DbcGate.Gateway.Transmit;

/// <summary>Allows a number of frames in any one second. A token bucket would let twice that through after a pause.</summary>
internal sealed class RateLimit(int perSecond)
{
    /// <summary>When each of the last frames stops counting, as a ring.</summary>
    private readonly long[] _expiriesMs = new long[perSecond];
    private int _oldest;

    public int PerSecond => _expiriesMs.Length;

    public bool Allows(long nowMs) => nowMs >= _expiriesMs[_oldest];

    public void Count(long nowMs)
    {
        _expiriesMs[_oldest] = nowMs + 1000;
        _oldest = (_oldest + 1) % _expiriesMs.Length;
    }
}
