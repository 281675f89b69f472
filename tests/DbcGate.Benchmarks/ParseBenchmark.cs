using System.Globalization;
using System.Text;
using DbcGate.Dbc;
using DbcGate.Dbc.Tables;

namespace DbcGate.Benchmarks;

/// <summary>From a DBC file to its model, and how the cost grows with the file.</summary>
internal static class ParseBenchmark
{
    private const int FewMessages = 1000;

    public static void Run(Workload workload, DbcParserLib? rival)
    {
        var path = workload.LargeDbc;
        Console.WriteLine($"\nParsing {Path.GetFileName(path)}, {new FileInfo(path).Length / 1000} KB, warm, ms");
        var seconds = Race.Seconds(rival is null ? null : () => rival.Parse(path), () => Database.Load(path));
        if (rival is not null)
        {
            Console.WriteLine($"  {"DbcParserLib",-30}{seconds[0] * 1000,8:F2}");
        }

        var ratio = rival is null ? "" : $"  {seconds[0] / seconds[1]:F1}x{workload.Target(10)}";
        Console.WriteLine($"  {"dbcgate",-30}{seconds[1] * 1000,8:F2}{ratio}");

        var (small, large) = (Generate(FewMessages), Generate(10 * FewMessages));
        Console.WriteLine("\nTen times the DBC, from generated text to its table, ms");
        seconds = Race.Seconds(() => Compile(small), () => Compile(large));
        Console.WriteLine($"  {$"{FewMessages:N0} messages, {small.Length / 1e6:F1} MB",-30}{seconds[0] * 1000,8:F2}");
        Console.WriteLine($"  {$"{10 * FewMessages:N0} messages, {large.Length / 1e6:F1} MB",-30}{seconds[1] * 1000,8:F2}"
            + $"  {seconds[1] / seconds[0]:F1} times the cost (target: about 10)");
    }

    private static void Compile(byte[] dbc) => TableWriter.Write(TablePlan.Of(Database.Load(dbc)));

    /// <summary>Messages of six signals, with the comments, attributes and labels that a reader must look each one up for.</summary>
    private static byte[] Generate(int messages)
    {
        var (layout, details, invariant) = (new StringBuilder(), new StringBuilder(), CultureInfo.InvariantCulture);
        for (var message = 0; message < messages; message++)
        {
            var id = 0x9000_0000 + (message * 7L);
            layout.Append(invariant, $"\nBO_ {id} Message{message:D5}: 8 Sender\n");
            details.Append(invariant, $"BA_ \"GenMsgCycleTime\" BO_ {id} 100;\n");
            for (var signal = 0; signal < 6; signal++)
            {
                var name = $"Signal{message:D5}_{signal}";
                layout.Append(invariant, $" SG_ {name} : {signal * 10}|10@1+ (0.{signal + 1},-40) [0|0] \"V\" Receiver\n");
                details.Append(invariant, $"CM_ SG_ {id} {name} \"What it measures.\";\nVAL_ {id} {name} 1022 \"Fault\" 1023 \"None\";\n");
            }
        }

        return Encoding.UTF8.GetBytes(
            $"VERSION \"\"\nBS_:\nBU_: Sender Receiver\n{layout}\nBA_DEF_ BO_ \"GenMsgCycleTime\" INT 0 10000;\n{details}");
    }
}
