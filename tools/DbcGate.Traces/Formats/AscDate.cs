using System.Text;
using DbcGate.Traces.Text;

namespace DbcGate.Traces.Formats;

/// <summary>An ASC date, in English (<c>Tue Mar 12 09:15:30.250 pm 2024</c>) or German (<c>Die Mär 12 21:15:30.250 2024</c>).</summary>
internal static class AscDate
{
    private static readonly string[] Months =
        ["jan", "feb", "mar mrz", "apr", "may mai", "jun", "jul", "aug", "sep", "oct okt", "nov", "dec dez"];

    public static long? Parse(ReadOnlySpan<byte> text)
    {
        var words = Encoding.Latin1.GetString(text).ToLowerInvariant().Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
        var at = Array.FindIndex(words, word => word.Contains(':'));
        if (at < 2 || Number(words[^1]) < 1970 || words[at].Split(':') is not [var hourText, var minute, var second])
        {
            return null;
        }

        var hour = Number(hourText);
        if (at + 2 < words.Length)
        {
            // Passing over a word that is not known could leave the time twelve hours out.
            var half = words[at + 1].Replace(".", "") switch { "am" or "vorm" => 0, "pm" or "nachm" => 12, _ => -1 };
            hour = half < 0 || hour < 0 ? -1 : hour <= 12 ? (hour % 12) + half : hour;
        }

        return Clock.UnixUs(Number(words[^1]), Month(words[at - 2]), Number(words[at - 1]), hour, Number(minute),
            Numerals.Scaled(Encoding.ASCII.GetBytes(second), 6));
    }

    // The umlaut of "Mär" is one byte or two, by the file's encoding.
    private static int Month(string word) =>
        word is ['m', > '~' or '?', ..]
            ? 3
            : 1 + Array.FindIndex(Months, names => names.Split(' ').Any(name => word.StartsWith(name, StringComparison.Ordinal)));

    private static int Number(string word) => word.Length <= 4 ? (int)Numerals.Decimal(Encoding.ASCII.GetBytes(word)) : -1;
}
