namespace DbcGate.Dbc.Tests;

public class LimitTests
{
    [Fact]
    public void A_file_has_at_most_65535_messages()
    {
        var text = string.Concat(Enumerable.Range(0, 65_535).Select(i => $"BO_ {0x8000_0000 + i} M{i}: 8 A\n"));

        Assert.Equal(65_535, Database.Parse(text).Messages.Count);
        Assert.StartsWith("dbc(65536,1): error DBC005", Refusal(text + Given.Tank));
    }

    [Fact]
    public void A_message_has_at_most_1024_signals()
    {
        var text = Given.Report([.. Enumerable.Range(0, 1024).Select(i => $"S{i} : 0|1@1+")]);

        Assert.Empty(Database.Parse(text).Diagnostics);
        Assert.StartsWith("dbc(1026,2): error DBC005", Refusal(text + Given.Signal("More : 0|1@1+")));
    }

    [Fact]
    public void A_file_over_64_MiB_is_refused_unread()
    {
        using var scratch = new Scratch();
        using (var file = File.Create(scratch.PathOf("big.dbc")))
        {
            file.SetLength((64 << 20) + 1);
        }

        Assert.Contains("DBC002", Assert.Throws<InputException>(() => Database.Load(scratch.PathOf("big.dbc"))).Message);
    }

    [Fact]
    public void A_fault_that_repeats_is_listed_1000_times_and_endless_junk_is_refused()
    {
        Assert.Equal(1000, Database.Parse(Given.Tank + string.Concat(Enumerable.Repeat("?\n", 5000))).Diagnostics.Count);
        Assert.Contains("DBC005", Refusal(Given.Tank + string.Concat(Enumerable.Repeat("?\n", 100_001))));
    }

    [Fact]
    public void One_endless_line_of_junk_is_refused() => Assert.Contains("10,000,000", Refusal(Given.Tank + new string('x', 10_000_001)));

    [Fact]
    public void The_remarks_of_many_statements_about_one_thing_are_all_saved() =>
        Assert.Equal(50_000, Database.Parse(string.Concat(Enumerable.Repeat("CM_ \"a\"; // b\n", 50_000))).ToDbc().AsSpan().Count("// b"));

    [Fact]
    public void Shared_labels_count_for_each_signal() => Assert.Contains("2,000,000 labels", Refusal(
        $"VAL_ -1 Level {string.Concat(Enumerable.Range(0, 2000).Select(i => $"{i} \"a\" "))};\n"
        + string.Concat(Enumerable.Range(0, 1001).Select(i => Given.Tank.Replace("291 Tank", $"{i} Tank{i}")))));

    [Fact]
    public void Endless_second_attempts_are_refused() =>
        Assert.Contains("as they are written", Refusal(string.Concat(Enumerable.Repeat("CM_ \"C:\\\";\n", 100_001))));

    [Fact]
    public void Endless_lists_are_refused()
    {
        Assert.Contains("65,535 nodes", Refusal("BU_: " + string.Join(' ', Enumerable.Range(0, 65_536).Select(i => $"N{i}"))));
        Assert.Contains("2,000,000", Refusal("BA_DEF_ \"E\" ENUM " + string.Concat(Enumerable.Repeat("\"a\",", 2_000_000)) + ";"));
    }

    [Fact]
    public void A_large_file_reads_as_a_small_one_does_and_its_signals_stay_apart()
    {
        var large = Database.Parse(Given.Everything + Given.Report("A : 0|8@1+", "B : 8|8@1+") + new string(' ', 17 << 20));
        Assert.Empty(Given.Changes(Database.Parse(Given.Everything + Given.Report("A : 0|8@1+", "B : 8|8@1+")), large));

        large["1"]["A"].WithScale(2).ReceivedBy("Pump");
        Assert.Equal((1, "Panel"), (large["1"]["B"].Factor, Assert.Single(large["1"]["B"].Receivers)));
    }

    private static string Refusal(string text) => Assert.Throws<InputException>(() => Database.Parse(text)).Message;
}
