using System.Globalization;
using System.Text;

namespace DbcGate.Dbc.Tests;

public class ModelTests
{
    private readonly Database database = Database.Load(Given.EverythingPath, new LoadOptions { Strict = true });

    [Fact]
    public void The_header_is_read()
    {
        Assert.Equal(("2.1", "Bench rig", new BitTiming(250_000, 1, 2)), (database.Version, database.Comment, database.BitTiming));
        Assert.Equal(["CM_", "BA_DEF_"], database.NewSymbols);
        Assert.Equal("Pump Panel MaintenanceTerminalInTheRearCabinet", string.Join(' ', database.Nodes));
        Assert.Equal("CAT_DEF_ 1 Body 0;", Assert.Single(database.UnknownStatements).Text);
    }

    [Fact]
    public void A_message_has_all_that_is_said_about_it()
    {
        var tank = database["Tank"];

        Assert.Equal("Two lines;\nthe \"second\" is in C:\\logs", tank.Comment);
        Assert.Equal(["Pump", "Panel"], tank.Senders);
        Assert.Equal([tank["Level"], tank["Heat"]], Assert.Single(tank.SignalGroups).Signals);
        Assert.Equal(["Panel", "MaintenanceTerminalInTheRearCabinet"], tank["Level"].Receivers);
        Assert.Equal(("Percent", "Levels"), (tank["Level"].Type.Name, tank["Level"].Type.ValueTable));
        Assert.Equal("Filling", tank["State"].Labels[1].Text);
        Assert.Equal(SignalValueKind.Single, tank["Flow"].ValueKind);
        Assert.Equal(new SourcePosition(Given.EverythingPath, 17, 2), tank["Heat"].Position);
    }

    [Fact]
    public void An_attribute_falls_back_to_its_default()
    {
        Assert.Equal((20, 100), (database["Tank"].CycleTimeMs, database["Report"].CycleTimeMs));
        Assert.Equal("IfActive", database["Tank"].Attributes["GenMsgSendType"].Text);
        Assert.Equal(0, database["Report"].Attributes["GenMsgSendType"].Number);
        Assert.Empty(database["Report"].Attributes);
        Assert.Null(database["Report"].Attributes["Address"]);
        Assert.Equal(60, database.Relate(database.FindNode("Panel"), database["Tank"]["Level"]).Attributes["Timeout"].Number);
        Assert.Equal(500, database.Relate(database.FindNode("Panel"), database["Tank"]["Heat"]).Attributes["Timeout"].Number);
    }

    [Fact]
    public void Environment_variables_have_all_four_types_told_apart() => Assert.Equal(
        [(EnvironmentVariableType.Float, 0, 1), (EnvironmentVariableType.String, 0, 0), (EnvironmentVariableType.Data, 16, 0)],
        database.EnvironmentVariables.Select(variable => (variable.Type, variable.DataSize, variable.Labels.Count)));

    [Fact]
    public void A_message_is_found_by_name_identifier_or_hex_text()
    {
        var both = Given.Case("same-number-std-and-ext");

        Assert.All([database.FindMessage(0x18FF21FE), database.FindMessage("18ff21fe"), database.FindMessage("0x18FF21FE")],
            found => Assert.Equal("Report", found.Name));
        Assert.Equal(("Short", "Long", "Long"), (both["42"].Name, both["00000042"].Name, both.FindMessage(0x42, extended: true).Name));
        Assert.Contains("did you mean 'Tank'", Assert.Throws<KeyNotFoundException>(() => database["Tnak"]).Message);
    }

    [Fact]
    public async Task Every_source_gives_the_same_database()
    {
        var bytes = File.ReadAllBytes(Given.EverythingPath);
        Database[] all =
        [
            Database.Load(bytes), Database.Load(new MemoryStream(bytes)), Database.Parse(Given.Everything),
            await Database.LoadAsync(Given.EverythingPath), await Database.LoadAsync(new MemoryStream(bytes)),
        ];

        Assert.All(all, other => Assert.Equal(Given.Everything, other.ToDbc()));
    }

    [Theory]
    [InlineData(65001, true, "\r\n")]
    [InlineData(1252, false, "\r")]
    [InlineData(1200, true, "\r\n")]
    [InlineData(1200, false, "\n")]
    [InlineData(1201, false, "\r\n")]
    [InlineData(12000, true, "\n")]
    public void Encoding_and_line_ends_change_nothing(int codePage, bool mark, string lineEnd)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);

        var other = Database.Load([.. mark ? encoding.Preamble : [], .. encoding.GetBytes(Given.Everything.Replace("\n", lineEnd))]);

        Assert.Empty(Given.Changes(database, other));
        Assert.Equal(82, other.UnknownStatements[0].Position.Line);
    }

    [Fact]
    public void Another_code_page_can_be_named()
    {
        var gbk = CodePagesEncodingProvider.Instance.GetEncoding(936);

        Assert.Equal("水箱", Database.Load(gbk.GetBytes(Given.Tank + "CM_ \"水箱\";"), new LoadOptions { Encoding = gbk }).Comment);
    }

    [Fact]
    public void The_locale_changes_nothing()
    {
        var usual = CultureInfo.CurrentCulture;
        var odd = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (odd.NumberFormat.NumberDecimalSeparator, odd.NumberFormat.NegativeSign, odd.NumberFormat.PositiveSign) = (",", "\u2212", "#");
        CultureInfo.CurrentCulture = odd;
        try
        {
            var text = Given.Everything.Replace("255 \"Unknown\"", "-1 \"Unknown\"");
            Assert.Equal(text, Database.Parse(text).ToDbc());
        }
        finally
        {
            CultureInfo.CurrentCulture = usual;
        }
    }

    [Fact]
    public void Strict_reading_gives_all_that_it_found()
    {
        var refused = Assert.Throws<InputException>(
            () => Database.Load(Places.Fixture("cases/missing-semicolon.dbc"), new LoadOptions { Strict = true }));

        Assert.Equal("DBC012 DBC012", refused.Diagnostics.Codes());
    }
}
