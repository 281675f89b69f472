using System.Text.Json;
using DbcGate.Dbc;
using DbcGate.Dbc.Lint;
using DbcGate.Dbc.Reports;

namespace DbcGate.Cli.Databases;

/// <summary>A diagnostic with its source line, or as much of a long line as lies around the place.</summary>
/// <param name="Diagnostic">What was found.</param>
/// <param name="Source">Null where it concerns the whole file.</param>
/// <param name="Place">The index of the place in <paramref name="Source"/>.</param>
internal sealed record Finding(Diagnostic Diagnostic, string? Source, int Place)
{
    private const int Reach = 160;

    /// <summary>The diagnostics must be in the file's order.</summary>
    public static List<Finding> WithSource(IReadOnlyList<Diagnostic> diagnostics, string text)
    {
        var findings = new List<Finding>();
        var (line, start) = (1, 0);
        foreach (var diagnostic in diagnostics)
        {
            for (; line < diagnostic.Position.Line; line++)
            {
                start += text.AsSpan(start).IndexOfAny('\r', '\n');
                start += text.AsSpan(start).StartsWith("\r\n") ? 2 : 1;
            }

            findings.Add(diagnostic.Position.Line == 0 ? new Finding(diagnostic, null, 0) : Around(diagnostic, text, start));
        }

        return findings;
    }

    public static void WriteJson(List<Finding> findings, Stream output)
    {
        using var json = new Utf8JsonWriter(output, JsonExport.Options);
        json.WriteStartArray();
        foreach (var ((severity, code, message, position), source, _) in findings)
        {
            json.WriteStartObject();
            json.WriteString("file", position.File);
            json.WriteNumber("line", position.Line);
            json.WriteNumber("column", position.Column);
            json.WriteString("severity", severity == Severity.Error ? "error" : "warning");
            json.WriteString("code", code);
            json.WriteString("rule", Rules.All.FirstOrDefault(rule => rule.Code == code)?.Name);
            json.WriteString("message", message);
            json.WriteString("source", source);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.Flush();
        output.WriteByte((byte)'\n');
    }

    public void WriteText(TextWriter output)
    {
        output.WriteLine(Diagnostic);
        if (Source is not null)
        {
            var number = $"{Diagnostic.Position.Line,6}";
            output.WriteLine($"{number} | {Printable.Line(Source)}");
            output.WriteLine($"{new string(' ', number.Length)} | {new string(' ', Printable.Line(Source[..Place]).Length)}^");
        }
    }

    private static Finding Around(Diagnostic diagnostic, string text, int lineStart)
    {
        var place = lineStart + diagnostic.Position.Column - 1;
        var from = Math.Max(lineStart, place - Reach);
        var after = text.AsSpan(place, Math.Min(text.Length - place, Reach + 1));
        var before = (from > lineStart ? "..." : "") + text[from..place];
        return new Finding(diagnostic,
            before + Printable.Excerpt(after.IndexOfAny('\r', '\n') is >= 0 and var end ? after[..end] : after, Reach), before.Length);
    }
}
