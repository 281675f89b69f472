using DbcGate.Dbc;

namespace DbcGate.Compiler.Tests;

public class TomlSectionTests
{
    private readonly List<Diagnostic> _found = [];

    [Theory]
    [InlineData("[a.b]\nn = 5")]
    [InlineData("a.b.n = 0x5")]
    [InlineData("[a]\r\nb = { \"n\" = 5 }\r\n")]
    [InlineData("[a.b]\rn = 5\r")]
    public void Every_spelling_of_a_table_reads_the_same(string text)
    {
        var top = Parse(text);

        Assert.Equal(5, top.Section("a").Section("b").Integer("n", 0, 9));
        top.ReportUnknownKeys();
        Assert.Empty(_found);
    }

    [Fact]
    public void A_table_after_a_list_of_sections_belongs_to_the_last()
    {
        var entries = Parse("[[m]]\n[[m]]\n[m.d]\nx = 1_000.10").Sections("m");

        Assert.False(entries[0].Has("d"));
        Assert.Equal("1000.1", entries[1].Section("d").Number("x").ToString());
    }

    [Theory]
    [InlineData("[s]\n\n  colour = 1", "g.toml(3,3): error DBC201: unknown key 'colour' in [s]; did you mean 'color'?")]
    [InlineData("[s]\nzzz = 1", "g.toml(2,1): error DBC201: unknown key 'zzz' in [s]; the keys here are color")]
    [InlineData("color = 1\n[s]", "g.toml(1,1): error DBC201: unknown key 'color' at the top of the file; it belongs in [s]")]
    [InlineData("[ss]", "g.toml(1,2): error DBC201: unknown section [ss]; did you mean 's'?")]
    [InlineData("[s]\ncolor = \"1\"", "g.toml(2,9): error DBC202: 'color' must be a whole number from 0 to 9, without quotes")]
    [InlineData("[s]\ncolor = 10", "g.toml(2,9): error DBC202: 'color' must be a whole number from 0 to 9")]
    [InlineData("[[s]]", "g.toml(1,3): error DBC202: 's' must be a section, [s]")]
    public void A_fault_is_reported_with_its_place(string text, string expected)
    {
        var top = Parse(text);
        top.Section("s")?.Integer("color", 0, 9);
        top.ReportUnknownKeys();

        Assert.Equal(expected, Assert.Single(_found).ToString());
    }

    [Theory]
    [InlineData("[mqtt]\npassword = \"hunter2\"")]
    [InlineData("[mqtt]\npassword = hunter2")]
    [InlineData("[mqtt]\npassword: hunter2")]
    [InlineData("[wifi]\nPSK = \"hunter2")]
    [InlineData("\nmqtt = { user = \"me\", password = 'hunter2' }")]
    public void A_password_is_refused_and_not_repeated(string text)
    {
        Parse(text)?.ReportUnknownKeys();

        var error = Assert.Single(_found);
        Assert.Equal(("DBC205", 2), (error.Code, error.Position.Line));
        Assert.DoesNotContain("hunter2", error.Message);
    }

    [Theory]
    [InlineData("\ndbc = \"C:\\cars\\my.dbc\"", "single quotes")]
    [InlineData("\ndbc = “car.dbc”", "straight quotes")]
    [InlineData("\na =\u00A01", "non-breaking space")]
    [InlineData("a = 1\na = 2", "already defined")]
    public void A_syntax_error_says_what_to_do(string text, string advice)
    {
        Assert.Null(Parse(text));

        Assert.Equal(2, Assert.Single(_found).Position.Line);
        Assert.Contains(advice, _found[0].Message);
    }

    [Theory]
    [InlineData("[")]
    [InlineData("{a=")]
    public void Endless_nesting_is_an_error(string opener)
    {
        Assert.Null(Parse("a = " + string.Concat(Enumerable.Repeat(opener, 100_000))));
        Assert.Equal("DBC200", Assert.Single(_found).Code);
    }

    [Fact]
    public void Any_text_gives_sections_or_an_error()
    {
        string[] pieces = ["[", "]", "[[a]]", "[a]", "a", "b", ".", "=", " = 1", "\n", "\n", "\"", "'", "{", "}", ",", "1e999", "nan",
            "1979-05-27", "\\", "#", "\ud800"];
        var random = new Random(1);
        for (int round = 0; round < 20_000; round++)
        {
            _found.Clear();
            var text = string.Concat(random.GetItems(pieces, random.Next(14)));

            Assert.True(Parse(text) is null == _found.Count > 0, text);
        }
    }

    private TomlSection Parse(string text) => TomlSection.Parse(text, "g.toml", _found);
}
