namespace DbcGate.Dbc.Tests;

public class MultiplexTests
{
    [Theory]
    [InlineData("A m1,P M,B m2", "", "A: P = 1|P|B: P = 2", "")]
    [InlineData("P m,A m1", "", "P|A: P = 1", "DBC032")]
    [InlineData("P M,Q m,A m1", "", "P|A: P = 1", "DBC030")]
    [InlineData("P M,A m0,Q m1M,B m5", "", "P|A: P = 0|Q: P = 1|B: Q = 5", "DBC031 DBC031 DBC031")]
    [InlineData("A m0,P M,Q m1M", "", "P|Q: P = 1", "DBC030 DBC031")]
    [InlineData("P M,Q M,A m1", "", "P|Q", "DBC030")]
    [InlineData("P M,Q M,A m1", "A P 1-1;A Q 5-6, 2-4;A P 3-3", "P|Q|A: P = 1, 3 and Q = 2-6", "")]
    [InlineData("P,A", "A P 1-2", "P|A: P = 1-2", "DBC032")]
    [InlineData("P M,A m9", "A P 1-2", "P|A: P = 1-2", "DBC032")]
    [InlineData("P m1M,Q m1M,A m1,B", "P Q 1-1;Q P 1-1;A Q 1-1", "B", "DBC033 DBC035 DBC035")]
    [InlineData("P M,Q m1M : x,A m1", "", "P", "DBC010 DBC030")]
    public void Each_signal_gets_its_switch_or_is_left_out(string signals, string ranges, string expected, string codes)
    {
        var text = Given.Report([.. signals.Split(',').Select((head, i) => $"{head} : {i * 8}|8@1+")])
            + string.Concat(ranges.Split(';', StringSplitOptions.RemoveEmptyEntries).Select(line => $"SG_MUL_VAL_ 1 {line};\n"));
        var database = Database.Parse(text);

        Assert.Equal(codes, database.Diagnostics.Codes());
        Assert.Equal(expected, Describe(database));
        Assert.Equal(expected, Describe(Database.Parse(database.ToDbc())));
    }

    [Fact]
    public void A_float_is_no_switch() =>
        Assert.Equal("P", Database.Parse(Given.Report("P M : 0|32@1+", "A m1 : 32|8@1+") + "SIG_VALTYPE_ 1 P : 1;")["1"].Usable());

    [Fact]
    public void Switches_nest_16_deep()
    {
        var database = Database.Parse(Given.Report([.. Enumerable.Range(0, 18).Select(i => $"S{i} {(i > 0 ? "m1" : "")}M : {i}|1@1+")]));

        Assert.True(database["1"]["S16"].IsUsable);
        Assert.Equal("DBC034", database["1"]["S17"].Fault.Code);
    }

    private static string Describe(Database database) => string.Join('|', database["1"].Signals.Where(signal => signal.IsUsable)
        .Select(signal => signal.Conditions.Count == 0 ? signal.Name : $"{signal}: {string.Join(" and ", signal.Conditions)}"));
}
