namespace DbcGate.Dbc.Tests;

public class ComparisonTests
{
    [Theory]
    [InlineData("(0.5,0) [0|100] \"%\" Panel", "(0.25,0) [0|100] \"%\" Panel", "~ signal Tank.Level: factor 0.5 -> 0.25")]
    [InlineData("15|12@0-", "15|12@0+", "~ signal Tank.Heat: type signed -> unsigned")]
    [InlineData("Page", "Sheet", "~ signal Report.Sheet: name Page -> Sheet")]
    [InlineData("Tank", "Basin", "~ message Basin: name Tank -> Basin")]
    [InlineData("291", "292", "~ message Tank: identifier 0x123 -> 0x124")]
    [InlineData("2-4, 9-9", "2-4", "~ signal Report.Row: present when Page = 2-4, 9 -> Page = 2-4")]
    [InlineData("255 \"Unknown\"", "255 \"Unknown\" 0 \"Dry\"", "~ signal Tank.Level: label 0 (none) -> \"Dry\"")]
    [InlineData("BO_ 291 1;", "BO_ 291 0;", "~ message Tank: attribute GenMsgSendType \"IfActive\" -> \"Cyclic\"")]
    [InlineData("Level 60", "Level 70", "~ relation Panel to Tank.Level: attribute Timeout 60 -> 70")]
    [InlineData("BO_TX", "BO_ 5 New: 1 Pump\nBO_TX", "+ message New: 0x005, 1 byte, 0 signals")]
    [InlineData(" SG_ State", "//", "- signal Tank.State: start bit 24, 2 bits, Intel, unsigned")]
    [InlineData("(0.1,-40)", "(1.0E-1,-40.00)", "")]
    [InlineData("2-4, 9-9", "9-9, 2-2, 3-4", "")]
    [InlineData("0 \"Idle\" 1 \"Filling\"", "1 \"Filling\" 0 \"Idle\"", "")]
    [InlineData("BA_ \"Shown\"", "BA_ \"GenMsgSendType\" BO_ 2566857214 0;\nBA_ \"Shown\"", "")]
    public void A_change_is_one_line_and_spelling_is_none(string old, string current, string expected)
    {
        var changed = Given.Everything.Replace(old, current);

        Assert.NotEqual(Given.Everything, changed);
        Assert.Equal(expected, string.Join('\n', Given.Changes(Database.Parse(Given.Everything), Database.Parse(changed))));
    }
}
