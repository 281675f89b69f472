using DbcGate.Codec;
using DbcGate.Dbc;
using DbcGate.Dbc.Coding;
using DbcGate.Dbc.Tables;
using DbcGate.Traces;

namespace DbcGate.Benchmarks;

/// <summary>The decoder alone, from frames in memory to every value.</summary>
internal static class DecoderBenchmark
{
    private const int FramesInTurn = 40_000;

    public static void Run(Workload workload, DbcParserLib? library)
    {
        var table = Table.Load(TableWriter.Write(TablePlan.Of(Database.Load(workload.Dbc))));
        var decoder = new Decoder(table);
        var text = new byte[Enumerable.Range(0, table.SignalCount).Max(decoder.TextWidth)];
        var numbers = new DecodedNumbers(table, decoder);
        var rival = library?.DecoderOf(workload.Dbc);

        // DbcParserLib pads a short frame and knows no J1939, so the race is run on the frames that both read alike.
        var alike = workload.Frames.FindAll(frame => rival is null || Agree(decoder, rival, frame, numbers));
        var frames = Enumerable.Repeat(alike, Math.Max(FramesInTurn / Math.Max(alike.Count, 1), 1)).SelectMany(all => all).ToArray();
        Console.WriteLine($"\nThe decoder alone, {Path.GetFileName(workload.Trace)}, million frames a second");
        if (rival is not null)
        {
            Console.WriteLine($"  Both give the same values for {alike.Count:N0} of {workload.Frames.Count:N0} frames; those are timed.");
        }

        var seconds = Race.Seconds(
            rival is null ? null : () => Rival(rival, frames),
            () => Numbers(decoder, frames, numbers),
            () => Exact(decoder, frames, text));
        Print("DbcParserLib, doubles", 0, "");
        Print("dbcgate, doubles", 1, workload.Target(5));
        Print("dbcgate, exact decimal text", 2, "");

        void Print(string name, int index, string target)
        {
            if (!double.IsNaN(seconds[index]))
            {
                var ratio = index == 0 || rival is null ? "" : $"  {seconds[0] / seconds[index]:F1}x{target}";
                Console.WriteLine($"  {name,-30}{frames.Length / seconds[index] / 1e6,8:F2}{ratio}");
            }
        }
    }

    private static bool Agree(Decoder decoder, IRivalDecoder rival, Frame frame, DecodedNumbers numbers)
    {
        decoder.Decode(frame.Id, frame.Data, 0, frame.Length);
        var ours = numbers.Read().ToArray();
        var theirs = rival.Values[..rival.Decode(frame)];
        return ours.Length == theirs.Length
            && ours.Order().Zip(theirs.Order()).All(pair => Math.Abs(pair.First - pair.Second) <= 1e-7 * Math.Abs(pair.First));
    }

    private static void Rival(IRivalDecoder rival, Frame[] frames)
    {
        foreach (var frame in frames)
        {
            rival.Decode(frame);
        }
    }

    private static void Exact(Decoder decoder, Frame[] frames, byte[] text)
    {
        foreach (var frame in frames)
        {
            for (int index = 0, count = decoder.Decode(frame.Id, frame.Data, 0, frame.Length); index < count; index++)
            {
                decoder.WriteText(index, text, text.Length);
            }
        }
    }

    private static void Numbers(Decoder decoder, Frame[] frames, DecodedNumbers numbers)
    {
        foreach (var frame in frames)
        {
            decoder.Decode(frame.Id, frame.Data, 0, frame.Length);
            numbers.Read();
        }
    }
}
