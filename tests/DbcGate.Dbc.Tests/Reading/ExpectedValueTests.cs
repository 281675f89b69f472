using System.Text.Json;

namespace DbcGate.Dbc.Tests;

/// <summary>Decodes straight from the model, bit by bit, so that a failure here is the reader's and not the table's.</summary>
public class ExpectedValueTests
{
    [Fact]
    public void The_model_of_every_corpus_file_gives_the_expected_values()
    {
        var files = Given.CorpusFiles();

        Assert.Equal(104, files.Length);
        Assert.InRange(files.Sum(Compare), 8_000, 9_000);
    }

    [Fact]
    public void The_model_of_every_irregular_file_gives_the_expected_values() =>
        Assert.True(Given.CaseFiles().Where(path => !path.Contains("j1939-")).Sum(Compare) > 10);

    private static int Compare(string path)
    {
        var database = Database.Load(path);
        if (!File.Exists(Path.ChangeExtension(path, ".expected.jsonl")))
        {
            return 0;
        }

        var expected = File.ReadLines(Path.ChangeExtension(path, ".expected.jsonl")).Select(line => JsonElement.Parse(line)).ToList();
        var actual = File.ReadLines(Path.ChangeExtension(path, ".log")).Select(line => Decode(database, line))
            .Where(record => record.Values.Count > 0).ToList();
        Assert.Equal(expected.Select(record => record.GetProperty("message").GetString()), actual.Select(record => record.Message));
        foreach (var (record, (_, values)) in expected.Zip(actual))
        {
            var signals = record.GetProperty("signals").EnumerateObject().ToList();
            Assert.Equal(signals.Select(signal => signal.Name).Order(), values.Keys.Order());
            foreach (var signal in signals)
            {
                var value = values[signal.Name];
                var same = signal.Value.ValueKind == JsonValueKind.Null
                    ? !double.IsFinite(value)
                    : Math.Abs(signal.Value.GetDouble() - value) <= Math.Max(1e-9, Math.Abs(value) * 2e-7);
                Assert.True(same, $"{path}: {signal.Name} is {value}, not {signal.Value}");
            }
        }

        return expected.Count;
    }

    private static (string Message, Dictionary<string, double> Values) Decode(Database database, string line)
    {
        var parts = line.Split(' ')[2].Split('#');
        var data = parts[^1].StartsWith('R') ? [] : Convert.FromHexString(parts.Length == 3 ? parts[2][1..] : parts[1]);
        var message = database.FindMessage(Convert.ToUInt32(parts[0], 16), extended: parts[0].Length == 8);
        return (message?.Name, (message?.Signals ?? []).Where(IsPresent).ToDictionary(signal => signal.Name, Physical));

        bool IsPresent(Signal signal) => signal.IsUsable && signal.BytesNeeded <= data.Length && signal.Conditions.All(condition =>
            IsPresent(condition.Switch)
                && condition.Ranges.Any(range => range.Low <= Bits(condition.Switch) && Bits(condition.Switch) <= range.High));

        ulong Bits(Signal signal) => Enumerable.Range(0, signal.Length)
            .Aggregate(0UL, (bits, bit) => bits | ((ulong)((data[signal.FrameBit(bit) / 8] >> (signal.FrameBit(bit) % 8)) & 1) << bit));

        double Physical(Signal signal) => signal.Offset.ToDouble() + (signal.Factor.ToDouble() * signal.ValueKind switch
        {
            SignalValueKind.Single => BitConverter.UInt32BitsToSingle((uint)Bits(signal)),
            SignalValueKind.Double => BitConverter.UInt64BitsToDouble(Bits(signal)),
            _ => signal.IsSigned ? (double)((long)Bits(signal) << (64 - signal.Length) >> (64 - signal.Length)) : Bits(signal),
        });
    }
}
