using System.Text;

namespace DbcGate.Dbc.Syntax;

/// <summary>
/// A backslash escapes only a quotation mark, and backslashes directly before one. Everywhere else it stands for itself,
/// as it does in Vector's tools, so <c>C:\logs\new</c> needs no care.
/// </summary>
internal static class Quoting
{
    public static StringBuilder AppendQuoted(this StringBuilder text, string content)
    {
        text.Append('"');
        var backslashes = 0;
        foreach (var c in content)
        {
            text.Append('\\', c == '"' ? backslashes + 1 : 0).Append(c);
            backslashes = c == '\\' ? backslashes + 1 : 0;
        }

        return text.Append('\\', backslashes).Append('"');
    }

    public static string Unescape(string content)
    {
        var text = new StringBuilder(content.Length);
        var backslashes = 0;
        foreach (var c in content)
        {
            if (c == '\\')
            {
                backslashes++;
                continue;
            }

            text.Append('\\', c == '"' ? backslashes / 2 : backslashes).Append(c);
            backslashes = 0;
        }

        return text.Append('\\', backslashes / 2).ToString();
    }
}
