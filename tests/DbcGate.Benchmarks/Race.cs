using System.Diagnostics;

namespace DbcGate.Benchmarks;

/// <summary>
/// Times jobs in turns and keeps the best time of each. On a shared machine other work only ever adds time, and taking turns
/// spreads it over all of them.
/// </summary>
internal static class Race
{
    private const int Turns = 15;

    /// <summary>The runtime optimises a method only after 30 calls, twice over, and in the background.</summary>
    private const int WarmUpCalls = 70;
    private static readonly TimeSpan ShortestWarmUp = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LongestWarmUp = TimeSpan.FromSeconds(8);

    /// <summary>The seconds that each job takes, warm. A job that is null takes NaN.</summary>
    public static double[] Seconds(params Action?[] jobs)
    {
        foreach (var job in jobs.OfType<Action>())
        {
            var clock = Stopwatch.StartNew();
            for (var calls = 0; clock.Elapsed < (calls < WarmUpCalls ? LongestWarmUp : ShortestWarmUp); calls++)
            {
                job();
            }
        }

        var turns = Enumerable.Range(0, Turns).Select(_ => Array.ConvertAll(jobs, Time)).ToArray();
        return [.. jobs.Select((_, index) => turns.Min(turn => turn[index]))];
    }

    private static double Time(Action? job)
    {
        if (job is null)
        {
            return double.NaN;
        }

        // No job pays for the garbage of another.
        GC.Collect();
        var start = Stopwatch.GetTimestamp();
        job();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }
}
