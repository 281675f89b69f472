using System.CommandLine;
using System.Diagnostics;

namespace DbcGate.Cli.Recordings;

/// <summary>Plays recorded times against the wall clock. Where the recording's time steps back, playing simply goes on.</summary>
internal sealed class Pacer(double speed)
{
    private readonly Stopwatch _wall = new();
    private long? _lastUs;
    private long _playedUs;

    public static Option<double> SpeedOption()
    {
        var option = new Option<double>("--speed")
        {
            Description = "Play a recording this many times as fast.",
            HelpName = "X",
            DefaultValueFactory = _ => 1,
        };
        option.Validators.Add(result =>
        {
            if (result.Tokens is [var given] && double.TryParse(given.Value, out var speed) && speed is not (>= 0.001 and <= 1e6))
            {
                result.AddError("--speed is 0.001 to 1000000");
            }
        });
        return option;
    }

    /// <summary>Waits until a frame of this time is due; false if cancelled.</summary>
    public bool WaitFor(long timeUs, CancellationToken cancellation)
    {
        _wall.Start();

        // Frames of several channels are often a little out of order; that must not stretch the recording.
        var stepUs = timeUs - (_lastUs ?? timeUs);
        _lastUs = stepUs is < 0 and > -1_000_000 ? _lastUs : timeUs;
        _playedUs += Math.Max(stepUs, 0);
        double aheadMs;
        while (!cancellation.IsCancellationRequested && (aheadMs = (_playedUs / speed / 1000) - _wall.Elapsed.TotalMilliseconds) >= 0.5)
        {
            cancellation.WaitHandle.WaitOne((int)Math.Clamp(aheadMs, 1, 60_000));
        }

        return !cancellation.IsCancellationRequested;
    }
}
