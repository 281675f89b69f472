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

    private static string Refusal(string text) => Assert.Throws<InputException>(() => Database.Parse(text)).Message;
}
