namespace DbcGate.Dbc.Tests;

public class IrregularFileTests
{
    [Theory]
    [InlineData("name-starts-with-digit", "DBC020")]
    [InlineData("comment-without-signal", "DBC010")]
    [InlineData("missing-semicolon", "DBC012 DBC012")]
    [InlineData("extended-id-unflagged", "DBC021")]
    public void These_load_with_warnings(string name, string codes)
    {
        var diagnostics = Given.Case(name).Diagnostics;

        Assert.Equal(codes, diagnostics.Codes());
        Assert.All(diagnostics, diagnostic => Assert.Equal(Severity.Warning, diagnostic.Severity));
    }

    [Fact]
    public void All_others_but_the_dialect_load_without_a_word() => Assert.Equal(
        ["comment-without-signal", "extended-id-unflagged", "missing-semicolon", "name-starts-with-digit", "savvycan-float-dialect"],
        Given.CaseFiles().Where(path => Database.Load(path).Diagnostics.Count > 0).Select(Path.GetFileNameWithoutExtension).Order());

    [Fact]
    public void Nothing_is_lost_or_misread()
    {
        Assert.Equal(250_000, Given.Case("bit-timing-filled").BitRate);
        Assert.Equal("2ndStage", Given.Case("name-starts-with-digit").Messages[0].Name);
        Assert.Equal("rear tank", Given.Case("comment-without-signal")["Tank"].Comment);
        Assert.Equal("0 = dry; 1 = wet;", Given.Case("semicolon-in-comment")["Tank"]["Level"].Comment);
        Assert.Equal("shown as \"low\" on the panel", Given.Case("escaped-quote")["Tank"]["Level"].Comment);
        Assert.Equal("Unknown", Given.Case("long-signal-name")["Loop"]["CoolantReturnTemperatureAtRearManifold"].Labels[0].Text);
        Assert.Equal("°C", Given.Case("windows-1252-unit")["Oven"]["Heat"].Unit);
        Assert.True(Given.Case("frame-format-as-int")["Wide"] is { IsDeclaredFd: true, IsExtended: false });
        Assert.All(Given.Case("j1939-other-address").Messages, message => Assert.True(message is { IsJ1939: true, IsFd: false }));
    }

    [Fact]
    public void Statements_without_a_semicolon_are_kept()
    {
        var database = Given.Case("missing-semicolon");

        Assert.Equal(("bench rig", "rear tank"), (database.Comment, database["Tank"].Comment));
        Assert.Equal([new(0, "Dry"), new(1, "Wet")], database["Tank"]["Level"].Labels);
    }

    [Fact]
    public void Independent_signals_are_in_no_message()
    {
        var database = Given.Case("independent-signals");

        Assert.Equal("Tank", Assert.Single(database.Messages).Name);
        Assert.Equal(["Spare", "Unused"], database.IndependentSignals.Signals.Select(signal => signal.Name));
        Assert.Equal("", database.IndependentSignals.Usable());
    }

    [Fact]
    public void SavvyCANs_float_is_never_an_integer()
    {
        var fault = Given.Case("savvycan-float-dialect")["Meter"]["Flow"].Fault;

        Assert.Equal(Severity.Error, fault.Severity);
        Assert.Contains("SIG_VALTYPE_", fault.Message);
    }
}
