using DbcGate.Dbc.Syntax;

namespace DbcGate.Dbc.Reading;

/// <summary>What a database remembers of the file that it came from, apart from its meaning.</summary>
internal sealed class SourceFile
{
    public string Name { get; init; } = "dbc";

    public TextEncoding Encoding { get; init; } = TextEncoding.PlainUtf8;

    public string LineEnd { get; init; } = "\n";

    public Findings Findings { get; } = new();

    /// <summary>Findings that change no decoded value, and so are shown only by a check.</summary>
    public Findings Notes { get; } = new();

    /// <summary>The <c>//</c> comments, by the object that their statement is about, its keyword, and a name where that is not enough.</summary>
    public Dictionary<(object Owner, Keyword Keyword, string? Name), Remarks> Remarks { get; } = [];

    public string? LastRemark { get; set; }

    public static string LineEndOf(string text) => text.IndexOf('\n') is > 0 and var at && text[at - 1] == '\r' ? "\r\n" : "\n";

    public void Remember(Statement statement, object owner, string? name = null)
    {
        if (statement.Remarks is not { } remarks)
        {
            return;
        }

        var key = (owner, statement.Keyword, name);
        if (Remarks.TryGetValue(key, out var earlier))
        {
            remarks = remarks with { Above = string.Join('\n', new[] { earlier.Above, earlier.Beside, remarks.Above }.OfType<string>()) };
        }

        Remarks[key] = remarks;
    }
}
