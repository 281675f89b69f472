using System.Diagnostics;

namespace DbcGate.Benchmarks;

/// <summary>
/// Times jobs in turns and keeps the best time of each. On a shared machine other work only ever adds time, and taking turns
/// spreads it over all of them. A quick job is repeated to fill its turn, or it would find a quiet moment more easily.
/// </summary>
internal static class Race
{
    private const int FewestTurns = 15;

    /// <summary>The runtime optimises a method only after 30 calls, twice over, and in the background.</summary>
    private const int WarmUpCalls = 70;
    private static readonly TimeSpan ShortestWarmUp = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LongestWarmUp = TimeSpan.FromSeconds(8);
    private static readonly TimeSpan ShortestRace = TimeSpan.FromSeconds(10);

    /// <summary>The seconds that each job takes, warm. A job that is null takes NaN.</summary>
    public static double[] Seconds(params Action?[] jobs)
    {
        var best = Array.ConvertAll(jobs, job => job is null ? double.NaN : WarmUp(job));
        var longest = best.Max();
        var repeats = Array.ConvertAll(best, seconds => (int)Math.Round(longest / seconds));
        var clock = Stopwatch.StartNew();
        for (var turn = 0; turn < FewestTurns || clock.Elapsed < ShortestRace; turn++)
        {
            foreach (var (index, job) in jobs.Index().Where(entry => entry.Item is not null))
            {
                // No job pays for the garbage of another.
                GC.Collect();
                var seconds = Time(job!, repeats[index]);
                best[index] = turn == 0 ? seconds : Math.Min(best[index], seconds);
            }
        }

        return best;
    }

    private static double WarmUp(Action job)
    {
        var (clock, best) = (Stopwatch.StartNew(), double.MaxValue);
        for (var calls = 0; clock.Elapsed < (calls < WarmUpCalls ? LongestWarmUp : ShortestWarmUp); calls++)
        {
            best = Math.Min(best, Time(job, 1));
        }

        return best;
    }

    private static double Time(Action job, int repeats)
    {
        var start = Stopwatch.GetTimestamp();
        for (var repeat = 0; repeat < repeats; repeat++)
        {
            job();
        }

        return Stopwatch.GetElapsedTime(start).TotalSeconds / repeats;
    }
}
