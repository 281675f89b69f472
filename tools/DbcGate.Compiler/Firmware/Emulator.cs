using DbcGate.Dbc;

namespace DbcGate.Compiler.Firmware;

/// <summary>Runs device programs on nanoCLR. Creating it fails at once where nanoCLR is missing, before anything is built.</summary>
internal sealed class Emulator
{
    private static readonly TimeSpan s_silenceLimit = TimeSpan.FromMinutes(10);

    private readonly ExternalTool _nanoClr = ExternalTool.NanoClr();

    /// <summary>
    /// Gives <paramref name="onLine"/> what the program prints, and throws if nanoCLR does not start or finish. An exception that ends
    /// the program's main thread leaves no sign in the output or the exit code, so callers must know their program's last line.
    /// </summary>
    public async Task RunAsync(DeviceProgram program, Action<string> onLine, CancellationToken cancellation)
    {
        using var work = new WorkFolder();
        foreach (var file in program.Assemblies)
        {
            await File.WriteAllBytesAsync(work.PathOf(file.Name), file.Bytes, cancellation);
        }

        using var watchdog = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        watchdog.CancelAfter(s_silenceLimit);
        var (started, done) = (false, false);
        var last = new Queue<string>();
        void OnLine(string line)
        {
            watchdog.CancelAfter(s_silenceLimit);
            if (line.Length > 0)
            {
                last.Enqueue(line.Length > 200 ? line[..200] : line);
                if (last.Count > 4)
                {
                    last.Dequeue();
                }
            }

            done |= started && line == "Done.";
            if (started && !done)
            {
                onLine(line);
            }

            started |= line == "Ready.";
        }

        string fault;
        try
        {
            var exitCode = await _nanoClr.RunAsync(
                ["run", "--assemblies", .. program.Assemblies.Select(file => work.PathOf(file.Name))], work.Root, OnLine, watchdog.Token);
            if (done && exitCode == 0)
            {
                return;
            }

            fault = started ? $"stopped before the program's end, with exit code {exitCode}" : "did not start the program";
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            fault = $"printed nothing for {s_silenceLimit.TotalMinutes} minutes and was stopped";
        }

        throw new InputException($"dbcgate: error: nanoCLR {fault}. Its last lines:{string.Concat(last.Select(line => "\n  " + line))}");
    }
}
