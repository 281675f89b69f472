namespace DbcGate.Cli.Recordings;

/// <summary>
/// The part of a recording between two times, both included. A time below 10^8 s counts from the first frame; others are Unix times.
/// </summary>
internal sealed class TimeWindow(long? fromUs, long? toUs)
{
    public const long FirstUnixUs = 100_000_000_000_000;

    private long _fromUs;
    private long _toUs;

    /// <summary>The time of the first frame that was asked about.</summary>
    public long? StartUs { get; private set; }

    public bool IsAll => fromUs is null && toUs is null;

    public bool Contains(long timeUs)
    {
        if (StartUs is null)
        {
            StartUs = timeUs;
            _fromUs = fromUs is { } from ? from + (from < FirstUnixUs ? timeUs : 0) : long.MinValue;
            _toUs = toUs is { } to ? to + (to < FirstUnixUs ? timeUs : 0) : long.MaxValue;
        }

        return timeUs >= _fromUs && timeUs <= _toUs;
    }

    public bool EndsBefore(long timeUs) => StartUs is not null && timeUs > _toUs;
}
