using DbcGate.Traces;
using DbcGate.Traces.Formats;

namespace DbcGate.Benchmarks;

/// <summary>The <c>decode</c> command as a whole process, beside can-utils' log2asc.</summary>
internal static class CommandBenchmark
{
    private const int Million = 1_000_000;
    private const int Turns = 7;

    public static void Run(Workload workload, string tool)
    {
        Console.WriteLine($"\nA million frames of candump text, {Path.GetFileName(workload.Trace)} repeated, from file to file");
        if (!OperatingSystem.IsLinux())
        {
            Console.WriteLine("  This is left out: processes are measured only on Linux.");
            return;
        }

        var folder = Directory.CreateTempSubdirectory("dbcgate-benchmark-").FullName;
        try
        {
            var (tenth, whole) = (Repeat(workload.Frames, Million / 10, folder), Repeat(workload.Frames, Million, folder));
            Compare([tool, "decode", workload.Dbc], tenth, whole, Path.Combine(folder, "output"));
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static void Compare(string[] decode, string tenth, string whole, string output)
    {
        var log2asc = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, "log2asc")).FirstOrDefault(File.Exists);
        string[][] rival = log2asc is null ? [] : [[log2asc, "-I", whole, Channels.First]];
        string[][] commands = [[.. decode, tenth], [.. decode, whole], .. rival];
        var turns = Enumerable.Range(0, Turns).Select(_ => Array.ConvertAll(commands, Measure)).ToArray();
        var best = commands.Select((_, index) => (
            Wall: turns.Min(turn => turn[index].Cost.WallSeconds),
            Cpu: turns.Min(turn => turn[index].Cost.CpuSeconds),
            turns[0][index].Bytes)).ToArray();
        Console.WriteLine($"  {"",-30}{"wall s",8}{"CPU s",8}{"MB out",8}{"peak MB",9}");
        string[] names = ["dbcgate decode, a tenth", "dbcgate decode", "log2asc"];
        foreach (var (name, command, (wall, cpu, bytes)) in names.Zip(commands, best))
        {
            Console.WriteLine($"  {name,-30}{wall,8:F2}{cpu,8:F2}{bytes / 1e6,8:F0}{ProcessCost.PeakBytes(command) / 1e6,9:F0}");
        }

        Console.WriteLine(best is [_, var ours, var theirs]
            ? $"  Of log2asc's time: {ours.Wall / theirs.Wall:F2} wall, {ours.Cpu / theirs.Cpu:F2} CPU (target: 1 or less)"
            : "  log2asc is left out: install can-utils.");
        Console.WriteLine($"  Ten times the recording: {best[1].Wall / best[0].Wall:F1} times the cost (target: about 10 or less)");

        (ProcessCost Cost, long Bytes) Measure(string[] command)
        {
            var measured = (ProcessCost.Of(output, command), new FileInfo(output).Length);
            File.Delete(output);
            return measured;
        }
    }

    /// <summary>Writes the drive again and again, with its clock running on, and returns the file's path.</summary>
    private static string Repeat(List<Frame> drive, int count, string folder)
    {
        using var file = File.Create(Path.Combine(folder, $"{count}.log"));
        var (writer, frame, lapUs) = (new CandumpWriter(file), new Frame(), drive[^1].TimeUs - drive[0].TimeUs + 1000);
        for (var index = 0; index < count; index++)
        {
            drive[index % drive.Count].CopyTo(frame);
            frame.TimeUs += index / drive.Count * lapUs;
            writer.Write(frame);
        }

        writer.Flush();
        return file.Name;
    }
}
