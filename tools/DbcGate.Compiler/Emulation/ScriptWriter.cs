using DbcGate.Dbc;
using DbcGate.Firmware;
using DbcGate.Gateway.Can;

namespace DbcGate.Compiler.Emulation;

/// <summary>Writes the parts that <see cref="ReplayScript"/> plays.</summary>
internal static class ScriptWriter
{
    public const int MaxParts = 100;

    /// <summary>Small beside the emulator's heap of 10 MB, which it cannot compact.</summary>
    private const int PartBytes = 256 << 10;

    private const int MaxTableBytes = 600_000;

    public static IReadOnlyList<byte[]> Write(IEnumerable<ReplayJob> jobs)
    {
        List<byte[]> parts = [];
        using var part = new MemoryStream();
        using var writer = new BinaryWriter(part);
        void Begin(byte step)
        {
            if (part.Length >= PartBytes)
            {
                parts.Add(part.ToArray());
                part.SetLength(0);
            }

            writer.Write(step);
        }

        foreach (var job in jobs)
        {
            Begin(ReplayScript.StartJob);
            writer.Write(job.Frames.Any(frame => frame.IsFd));
            WriteTable(writer, job.EveryFrameTable);
            WriteTable(writer, job.PolicyTable);
            foreach (var frame in job.Frames)
            {
                Begin(ReplayScript.Frame);
                writer.Write(frame.TimeUs);
                writer.Write(frame.Id);
                writer.Write((byte)(frame.Payload.Length | (frame.IsFd ? FrameBatch.Fd : 0)));
                writer.Write(frame.Payload);
            }

            Begin(ReplayScript.EndJob);
        }

        Begin(ReplayScript.End);
        parts.Add(part.ToArray());
        return parts.Count <= MaxParts
            ? parts
            : throw new InputException("dbcgate: error: these are more frames than the emulator can be given; replay fewer.");
    }

    private static void WriteTable(BinaryWriter writer, byte[] table)
    {
        if (table.Length > MaxTableBytes)
        {
            throw new InputException(
                $"dbcgate: error: the table takes {table.Length} bytes and the emulator can be given {MaxTableBytes}; "
                    + "choose fewer messages in a gateway file.");
        }

        writer.Write(table.Length);
        writer.Write(table);
    }
}
