using DbcGate.Dbc.Reading;
using DbcGate.Dbc.Syntax;

namespace DbcGate.Dbc.Writing;

/// <summary>
/// Gives a DBC file its canonical form. It works on statements and not on the model, so that it keeps even what the model has no use for,
/// such as the earlier of two comments.
/// </summary>
internal static class Formatter
{
    /// <summary>What could not be read, and stays as it is, is added to <paramref name="findings"/>.</summary>
    public static string Format(string text, string file, bool sort, Findings findings)
    {
        var (read, lastRemark) = Read(text, file, findings);
        var arranged = Arrangement.Of(read, sort);
        var formatted = Printer.Print(arranged, lastRemark, SourceFile.LineEndOf(text));
        if (formatted == text || !read.Exists(statement => statement is UnreadStatement) || ReadsBackAs(formatted, arranged, sort))
        {
            return formatted;
        }

        // An unclosed quotation mark, say, could find a partner in its new neighbourhood.
        const string Message = "the file is left as it is, because moving what cannot be read would change its meaning; correct those lines first";
        findings.Warn(Codes.NotFormatted, new SourcePosition(file, 0, 0), Message);
        return text;
    }

    private static (List<Statement> Statements, string? LastRemark) Read(string text, string file, Findings findings)
    {
        var parser = Parser.Open(text, file, findings);
        var statements = new List<Statement>();
        while (parser.Next() is { } statement)
        {
            statements.Add(statement);
        }

        return (statements, parser.LastRemark);
    }

    private static bool ReadsBackAs(string formatted, List<Statement> arranged, bool sort)
    {
        var (again, lastRemark) = Read(formatted, "", new Findings());
        return again.Count == arranged.Count
            && again.Zip(arranged).All(pair => pair.First.GetType() == pair.Second.GetType() && pair.First.ToText() == pair.Second.ToText())
            && Printer.Print(Arrangement.Of(again, sort), lastRemark, SourceFile.LineEndOf(formatted)) == formatted;
    }
}
