namespace DbcGate.Dbc.Tests;

public class RecoveryTests
{
    [Theory]
    [InlineData("BO_ 291 Tank:8\n SG_ Level:0|8@1+(1,0)[0|0]\"\"", "")]
    [InlineData("BO_ 291 Tank : 8 Pump;\n\tSG_  Level : 0 | 8 @ 1 + ( 1.0 , +0 ) [ 0 | 0 ] \"\" *;\u001A", "")]
    [InlineData("BO_ 291 Tank: 8 Pump // note\n/* a\nb */ SG_ Level : 0|8@1+ /* c */ (1E0,.0) [0|0] \"\" A B, C//d", "")]
    [InlineData("BO_ 291 Tank: 8 Pump SG_ Level : 0|8@1+\n  (1,0) [0|0] \"\" A,\n B", "")]
    [InlineData("BO_\u00A0291\u00A0Tank: 8 Pump\n\uFEFF SG_ Level : 0|8@1+ (1,0) [0|0] \"\" A", "")]
    [InlineData("BO_ 0x123 Tank: 8 Pump\n SG_ Level : 0|8@1+ (1,0) \"\" A", "DBC013 DBC013")]
    [InlineData("BO_ 291 Tank: 8 Pump\n SG_ Level : 0|8@1+ (1,0) [-inf|inf] A", "DBC013 DBC013")]
    [InlineData("BO_ 291 Tank: 8 Pump\nCM_ BO_ 291 \"x\";\n# note\n SG_ Level : 0|8@1+ (1,0) [0|0] \"\" A", "DBC011")]
    public void Untidy_spelling_gives_the_same_signal(string text, string codes)
    {
        var database = Database.Parse(text);

        Assert.Equal(codes, database.Diagnostics.Codes());
        Assert.True(
            database["123"]["Level"] is { IsUsable: true, StartBit: 0, Length: 8, Offset.IsZero: true, Factor.Mantissa.IsOne: true });
    }

    [Theory]
    [InlineData("\"C:\\logs\\\";", "C:\\logs\\", "")]
    [InlineData("\"a 5\" pipe\";", "a 5\" pipe", "DBC013")]
    [InlineData("\"the \"low\" one\";", "the \"low\" one", "DBC013")]
    [InlineData("\"see\nBO_ 5 Other: 8 X\n// this\"\n;", "see\nBO_ 5 Other: 8 X\n// this", "")]
    [InlineData("\"open\" // note", "open", "DBC012")]
    [InlineData("\"never closed;", null, "DBC010")]
    public void A_comment_never_swallows_the_statements_after_it(string written, string? comment, string codes)
    {
        var database = Database.Parse($"{Given.Report("Flow : 0|32@1-")}CM_ BO_ 1 {written}\nSIG_VALTYPE_ 1 Flow : 1;\nCM_ \"last\";");

        Assert.Equal(codes, database.Diagnostics.Codes());
        Assert.Equal((comment, SignalValueKind.Single, "last"),
            (Assert.Single(database.Messages).Comment, database["1"]["Flow"].ValueKind, database.Comment));
    }

    [Theory]
    [InlineData("BO_ 2x Other: 8 Pump", "DBC010")]
    [InlineData("BO_ 99999999999 Other: 8 Pump", "DBC010")]
    [InlineData("BO 2 Other: 8 Pump", "DBC010")]
    [InlineData("BO_2 Other: 8 Pump", "DBC010")]
    [InlineData("bo_ 2 Other: 8 Pump", "DBC010")]
    [InlineData("// BO_ 2 Other: 8 Pump", "DBC014")]
    public void Signals_of_a_broken_message_do_not_fall_to_the_one_before(string line, string code)
    {
        var database = Database.Parse($"{Given.Tank}{line}\n{Given.Signal("Stray : 8|8@1+")}{Given.Report("Last : 0|8@1+")}");

        Assert.Equal(code, database.Diagnostics.Codes());
        Assert.All(
            [database, Database.Parse(database.ToDbc())], read => Assert.Equal(["Level", "Last"], read.Messages.Select(Given.Usable)));
    }

    [Theory]
    [InlineData("X : 8|0@1+", "", "DBC026")]
    [InlineData("X : 8|65@1+", "", "DBC026")]
    [InlineData("X : 505|8@1+", "", "DBC027")]
    [InlineData("X : 2147483647|64@0+", "", "DBC027")]
    [InlineData("X : -1|8@1+", "", "DBC010")]
    [InlineData("X : 8|8@1", "", "DBC010")]
    [InlineData("X : 8|8@1+ (0,5,0) [0|0] \"\" A //", "", "DBC010")]
    [InlineData("X : 8|8@1+ (1e999999999,0) [0|0] \"\" A //", "", "DBC015")]
    [InlineData("X : 8|16@1+", "SIG_VALTYPE_ 1 X : 1;", "DBC026")]
    [InlineData("X : 8|32@1+", "SIG_VALTYPE_ 1 X : 3;", "DBC010")]
    [InlineData("X : 8|32@1+", "SIG_VALTYPE_ 1 X : 0;\nSIG_VALTYPE_ 1 X : 1;", "DBC029")]
    [InlineData("X m1 : 8|8@1+", "", "DBC030")]
    [InlineData("X m1 : 8|8@1+", "SG_MUL_VAL_ 1 X Nobody 1-1;", "DBC030")]
    [InlineData("X m1 : 8|8@1+", "SG_MUL_VAL_ 1 X Good 3-1;", "DBC010")]
    public void A_fault_in_one_signal_leaves_only_that_one_out_also_after_saving(string signal, string rest, string code)
    {
        var database = Database.Parse(Given.Report("Good : 0|8@1+", signal) + rest);
        Assert.Equal(code, database.Diagnostics.Codes());

        database["1"].FindSignal("X")?.Name = "Y";
        Assert.All([database, Database.Parse(database.ToDbc())], read => Assert.Equal("Good", read["1"].Usable()));
    }

    [Fact]
    public void Two_signals_of_one_name_are_both_left_out_but_a_copy_is_harmless()
    {
        Assert.Equal("", Database.Parse(Given.Report("X : 0|8@1+", "X : 8|8@1+"))["1"].Usable());
        Assert.Equal("X", Database.Parse(Given.Report("X : 0|8@1+", "X : 0|8@1+"))["1"].Usable());
    }

    [Fact]
    public void A_long_name_is_not_guessed_to_mean_the_first_of_two_signals()
    {
        var database =
            Database.Parse(Given.Report("Axle : 0|8@1+", "Axle : 8|8@1+") + "BA_ \"SystemSignalLongSymbol\" SG_ 1 Axle \"Rear\";");

        Assert.All([database, Database.Parse(database.ToDbc())], read => Assert.Equal("", read["1"].Usable()));
        Assert.Contains("\"Rear\"", database.ToDbc());
        Assert.Contains(database.Check(), finding => finding.Message.Contains("more than one signal 'Axle'", StringComparison.Ordinal));
    }

    [Fact]
    public void Two_layouts_for_one_identifier_are_both_left_out_but_a_copy_is_harmless()
    {
        Assert.Equal(
            [false, false], Database.Parse(Given.Tank + Given.Tank.Replace("0|8", "8|8")).Messages.Select(message => message.IsUsable));
        Assert.Equal([true, false], Database.Parse(Given.Tank + Given.Tank).Messages.Select(message => message.IsUsable));
    }

    [Fact]
    public void Of_two_messages_with_one_name_the_lower_identifier_keeps_it_and_both_decode()
    {
        var database = Database.Parse(Given.Tank.Replace("0|8", "8|8") + Given.Tank.Replace("291", "290"));

        Assert.True(database.Diagnostics is [{ Code: "DBC024", Severity: Severity.Warning }]);
        Assert.Contains(database.Check(), finding => finding is { Code: "DBC024", Severity: Severity.Error });
        foreach (var codec in new[] { database, Database.Parse(database.ToDbc()) }.Select(read => new FrameCodec(read)))
        {
            Assert.Equal(("Tank: Level = 1", "Tank_123: Level = 2"), ($"{codec.Decode(290, [1, 2])}", $"{codec.Decode(291, [1, 2])}"));
        }
    }

    [Fact]
    public void A_message_is_left_out_if_the_name_with_its_identifier_is_taken_too()
    {
        var database = Database.Parse(Given.Tank + Given.Tank.Replace("291", "290") + Given.Tank.Replace("291 Tank", "5 Tank_123"));

        Assert.Equal([false, true, true], database.Messages.Select(message => message.IsUsable));
    }

    [Fact]
    public void The_list_of_symbols_may_name_any_keyword()
    {
        var text = $"NS_:\n  BU_\n  BS_\n  BO_\n  SG_\n  CM_\n\n  BU_: Pump\n{Given.Tank}";

        Assert.All([text, Given.Formatted(text)], written =>
        {
            var database = Database.Parse(written, new LoadOptions { Strict = true });
            Assert.Equal(("BU_ BS_ BO_ SG_ CM_", "Pump"), (string.Join(' ', database.NewSymbols), Assert.Single(database.Nodes).Name));
        });
    }

    [Fact]
    public void A_value_type_finds_its_signal_though_the_flag_is_missing()
    {
        var database = Database.Parse("BO_ 2147483649 Meter: 8 Pump\n" + Given.Signal("Flow : 0|64@1-") + "SIG_VALTYPE_ 1 Flow 1;");

        Assert.Equal((SignalValueKind.Double, "DBC013 DBC029"), (database["Meter"]["Flow"].ValueKind, database.Diagnostics.Codes()));
    }

    [Theory]
    [InlineData("VAL_ -1 Level 1 \"Wet\";")]
    [InlineData("VAL_TABLE_ T 1 \"Wet\";\nVAL_ 291 Level T;")]
    [InlineData("VAL_ 291 Level\n  1.0 \"Damp\"\n  1 \"Wet\"\n;")]
    public void Labels_come_in_several_forms(string text) =>
        Assert.Equal(
            [new ValueLabel(1, "Wet")], Database.Parse(Given.Tank + text, new LoadOptions { Strict = true })["Tank"]["Level"].Labels);

    [Theory]
    [InlineData("°C größe µm² – “été”", 1252, "")]
    [InlineData("°C", 936, "DBC016")]
    [InlineData("温度", 936, "DBC016")]
    [InlineData("°C", 932, "DBC016")]
    [InlineData("Темп", 1251, "DBC016")]
    [InlineData("°C", 65001, "DBC016")]
    public void Text_in_another_code_page_is_not_misread_in_silence(string text, int codePage, string codes)
    {
        var encoding = System.Text.CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? System.Text.Encoding.UTF8;
        byte[] bytes = [.. encoding.GetBytes($"{Given.Tank}CM_ \"{text}\";\n// "), 0xE9];
        var named = Database.Load(bytes, new LoadOptions { Encoding = encoding, Strict = true });

        Assert.Equal((codes, text), (Database.Load(bytes).Diagnostics.Codes(), named.Comment));
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("time,id\n1,2\n", "no statement")]
    [InlineData("<?xml version=\"1.0\"?><AUTOSAR/>", "XML")]
    [InlineData("(1.0) can0 123#00\n", "recording")]
    public void What_is_no_DBC_gets_one_message(string text, string cause) =>
        Assert.Contains(cause, Assert.Single(Assert.Throws<InputException>(() => Database.Parse(text)).Diagnostics).Message);
}
