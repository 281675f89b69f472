using System.Diagnostics;
using System.Runtime.InteropServices;

namespace DbcGate.Benchmarks;

/// <summary>What a whole process costs, from its start to its exit. Linux only.</summary>
internal sealed record ProcessCost(double WallSeconds, double CpuSeconds)
{
    private const int Children = -1;

    /// <summary>Runs a command with its standard output sent to a file.</summary>
    public static ProcessCost Of(string output, string[] command)
    {
        var (cpuBefore, start) = (CpuOfChildren(), Stopwatch.GetTimestamp());
        using var process = Start(output, command);
        Finish(process, command);
        return new ProcessCost(Stopwatch.GetElapsedTime(start).TotalSeconds, CpuOfChildren() - cpuBefore);
    }

    /// <summary>
    /// The kernel's high-water mark of resident memory, read until the process ends. What getrusage reports would include the
    /// memory of this process, from which the child is forked.
    /// </summary>
    public static long PeakBytes(string[] command)
    {
        using var process = Start("/dev/null", command);
        var peak = 0L;
        try
        {
            for (; !process.WaitForExit(1); process.Refresh())
            {
                peak = Math.Max(peak, process.PeakWorkingSet64);
            }
        }
        catch (InvalidOperationException)
        {
            // It ended between the two calls.
        }

        Finish(process, command);
        return peak;
    }

    private static Process Start(string output, string[] command) =>
        Process.Start(new ProcessStartInfo("sh", ["-c", "exec \"$@\" > \"$0\"", output, .. command]) { RedirectStandardError = true })!;

    private static void Finish(Process process, string[] command)
    {
        var errors = process.StandardError.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0)
        {
            throw new IOException($"{command[0]} ended with exit code {process.ExitCode}: {errors}");
        }
    }

    // struct rusage is 18 longs, and starts with the user and the system time, each in seconds and microseconds.
    private static double CpuOfChildren()
    {
        var usage = new nint[18];
        return GetResourceUsage(Children, usage) == 0 ? usage[0] + usage[2] + ((usage[1] + usage[3]) / 1e6) : double.NaN;
    }

    [DllImport("libc", EntryPoint = "getrusage")]
    private static extern int GetResourceUsage(int who, [Out] nint[] usage);
}
