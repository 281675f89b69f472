namespace DbcGate.Gateway.Mqtt;

/// <summary>Pauses between attempts that double up to 8 s, each cut by a random part so that a fleet does not return in step.</summary>
internal sealed class Backoff
{
    /// <summary>A little under 8 s, which leaves room for the loop to notice.</summary>
    private const int LongestMs = 7936;
    private const int ShortestMs = LongestMs / 32;

    private int _ceilingMs = ShortestMs;
    private int _random;

    public Backoff(byte[] seed)
    {
        foreach (int next in seed)
        {
            _random = (_random * 31) + next;
        }
    }

    public void Reset() => _ceilingMs = ShortestMs;

    public int NextMs(long nowMs)
    {
        _random = ((_random + (int)nowMs) * 1664525) + 1013904223;
        int pauseMs = _ceilingMs - ((_random >>> 8) % (_ceilingMs / 2));
        _ceilingMs = _ceilingMs < LongestMs ? 2 * _ceilingMs : LongestMs;
        return pauseMs;
    }
}
