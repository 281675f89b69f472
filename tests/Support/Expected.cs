using System.Text.Json.Nodes;

namespace DbcGate.Tests;

/// <summary>Compares records with an .expected.jsonl file, by the tolerances of the public test data.</summary>
internal static class Expected
{
    public static List<JsonNode> Read(string path) => [.. File.ReadLines(path).Select(line => JsonNode.Parse(line))];

    /// <summary>A message that the file never names has an ambiguous definition, and is left out.</summary>
    public static void SameRecords(List<JsonNode> expected, IEnumerable<JsonNode> records)
    {
        var named = expected.Select(record => (string)record["message"]).ToHashSet();
        var actual = records.Where(record => named.Contains((string)record["message"])).ToList();
        foreach (var (want, got) in expected.Zip(actual))
        {
            Assert.Equal((string)want["message"], (string)got["message"]);
            SameValues(Values(want).ToDictionary(), Values(got).ToDictionary());
        }

        Assert.Equal(expected.Count, actual.Count);
    }

    /// <summary>What a subscriber holds after each list of records is the same.</summary>
    public static void SameLastValues(IEnumerable<JsonNode> expected, IEnumerable<JsonNode> actual) =>
        SameValues(Last(expected), Last(actual));

    private static Dictionary<string, double?> Last(IEnumerable<JsonNode> records) =>
        records.SelectMany(Values).GroupBy(pair => pair.Key).ToDictionary(group => group.Key, group => group.Last().Value);

    private static IEnumerable<KeyValuePair<string, double?>> Values(JsonNode record) =>
        record["signals"].AsObject().Select(pair => KeyValuePair.Create($"{record["message"]}.{pair.Key}", (double?)pair.Value));

    private static void SameValues(Dictionary<string, double?> expected, Dictionary<string, double?> actual)
    {
        Assert.Equal(expected.Keys.Order(), actual.Keys.Order());
        foreach (var (name, want) in expected)
        {
            var size = Math.Abs(want ?? 0);
            var tolerance = !double.IsInteger(size) ? Math.Max(2e-7 * size, 1e-9) : size < 1e12 ? 0 : 1e-11 * size;
            if (want != actual[name] && !(Math.Abs((want ?? double.NaN) - (actual[name] ?? double.NaN)) <= tolerance))
            {
                Assert.Fail($"{name}: expected {want}, got {actual[name]}");
            }
        }
    }
}
