using System.Globalization;
using System.Text;

namespace DbcGate.Dbc;

/// <summary>Makes users' text safe to show on a terminal.</summary>
internal static class Printable
{
    /// <summary>The text on one line, with control characters and changes of direction written as escapes.</summary>
    public static string Line(string text)
    {
        if (!text.Any(IsHidden))
        {
            return text;
        }

        var line = new StringBuilder(text.Length + 16);
        foreach (var c in text)
        {
            _ = c switch
            {
                '\n' => line.Append("\\n"),
                '\r' => line.Append("\\r"),
                '\t' => line.Append(' '),
                _ when IsHidden(c) => line.Append(CultureInfo.InvariantCulture, $"\\u{(int)c:X4}"),
                _ => line.Append(c),
            };
        }

        return line.ToString();
    }

    /// <summary>At most <paramref name="length"/> characters of the text, for quoting in a message.</summary>
    public static string Excerpt(ReadOnlySpan<char> text, int length = 40) =>
        text.Length <= length ? text.ToString() : $"{text[..(char.IsHighSurrogate(text[length - 1]) ? length - 1 : length)]}...";

    private static bool IsHidden(char c) => char.IsControl(c) || c is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
}
