using DbcGate.Cli.Bench;

namespace DbcGate.Cli.Tests.Bench;

/// <summary>What <c>decode</c> prints, against values that were worked out without it.</summary>
public class DecodeExpectedTests
{
    [Theory]
    [InlineData("dbc/leaf/EV-can_ZE1.dbc", "recordings/leaf-drive.log")]
    [InlineData("dbc/savvycan/ThinkCity.dbc", "recordings/think-city.trc")]
    public Task A_real_drive_gives_its_expected_values(string dbc, string trace) => AssertValues(Places.Corpus(dbc), Places.Corpus(trace));

    [Fact]
    public Task Every_irregular_case_gives_its_expected_values() => AssertFolder(Places.Fixture("cases"));

    [Fact]
    public Task Every_public_DBC_gives_its_expected_values() => AssertFolder(Places.Corpus("dbc"));

    private static async Task AssertFolder(string folder)
    {
        var stems = Directory.GetFiles(folder, "*.expected.jsonl", SearchOption.AllDirectories)
            .Select(file => file[..^".expected.jsonl".Length]).ToList();

        Assert.NotEmpty(stems);
        await Assert.AllAsync(stems, stem => AssertValues(stem + ".dbc", stem + ".log"));
    }

    private static async Task AssertValues(string dbc, string trace)
    {
        var expected = File.ReadLines(Path.ChangeExtension(trace, ".expected.jsonl")).Select(GatewayRecord.Parse).ToList();

        // The files leave out messages whose definition is ambiguous.
        var named = expected.Select(record => record.Message).ToHashSet();
        var actual = (await Tool.Run("decode", dbc, trace)).Lines.Select(GatewayRecord.Parse)
            .Where(record => named.Contains(record.Message)).ToList();

        Assert.Equal(expected.Select(record => record.Message), actual.Select(record => record.Message));
        foreach (var (want, got) in expected.Zip(actual))
        {
            var agrees = want.Values.Count == got.Values.Count && (want.Source < 0 || want.Source == got.Source)
                && want.Values.All(
                    pair => got.Values.TryGetValue(pair.Key, out var value) && IsClose(pair.Value.ToDouble(), value.ToDouble()));
            if (!agrees)
            {
                Assert.Fail($"{want.Message}: expected {string.Join(' ', want.Values)}, got {string.Join(' ', got.Values)}");
            }
        }
    }

    private static bool IsClose(double want, double got) => want.Equals(got)
        || (!(double.IsInteger(want) && Math.Abs(want) < 1e12) && Math.Abs(want - got) <= Math.Max(Math.Abs(want) * 2e-7, 1e-9));
}
