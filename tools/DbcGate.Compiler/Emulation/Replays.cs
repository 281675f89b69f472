using DbcGate.Compiler.Firmware;
using DbcGate.Dbc;
using DbcGate.Firmware;

namespace DbcGate.Compiler.Emulation;

/// <summary>Plays jobs on nanoCLR and on the desktop, and compares all that they emit.</summary>
internal static class Replays
{
    /// <summary>The desktop's output for a job is kept in memory.</summary>
    public const int MaxFrames = 250_000;

    /// <summary>One comparison for each job. All jobs share one build and one start of the emulator.</summary>
    public static async Task<IReadOnlyList<Comparison>> CompareAsync(
        Emulator emulator, IReadOnlyList<ReplayJob> jobs, CancellationToken cancellation)
    {
        var payload = new PayloadWriter();
        foreach (var (index, part) in ScriptWriter.Write(jobs).Index())
        {
            payload.Add(ReplayScript.PartName(index), part);
        }

        var program = await FirmwareKit.BuildAsync("DbcGate.Replay", payload, cancellation);
        List<Comparison> finished = [];
        Comparison? current = null;
        var lastRemark = "it gave no reason";
        void OnLine(string line)
        {
            if (line is not ['@', var channel, .. var base64])
            {
                lastRemark = line;
                return;
            }

            current ??= new Comparison(jobs[finished.Count]);
            if (channel != ReplayChannel.EndOfJob)
            {
                current.Check(channel, Convert.FromBase64String(base64));
                return;
            }

            current.Finish();
            finished.Add(current);
            current = null;
        }

        await emulator.RunAsync(program, OnLine, cancellation);
        return finished.Count == jobs.Count
            ? finished
            : throw new InputException($"dbcgate: error: the replay stopped early on nanoCLR: {Printable.Line(lastRemark)}");
    }
}
