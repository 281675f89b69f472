using DbcGate.Dbc.Syntax;

namespace DbcGate.Dbc;

/// <summary>
/// Notices when Windows-1252 was the wrong guess. Western text has a letter outside ASCII here and there; Cyrillic, Chinese, Japanese,
/// Korean and stray UTF-8 turn into runs of them.
/// </summary>
internal static class CodePageDoubt
{
    public static Diagnostic? Of(string text, TextEncoding encoding, string file)
    {
        for (var at = 0; encoding.Encoding.IsSingleByte && text.AsSpan(at).IndexOfAnyExceptInRange('\0', '\x7F') is >= 0 and var found;)
        {
            var rest = text.AsSpan(at += found);
            var run = rest.IndexOfAnyInRange('\0', '\x7F') is >= 0 and var end ? rest[..end] : rest;

            // The pairs are how ° and its kin begin in UTF-8 and in the East Asian code pages.
            if (run is [_, _, _, ..] or ['Â' or 'Ã' or '¡', _] || run.ContainsAnyInRange('\x80', '\x9F'))
            {
                var message = $"the file is not UTF-8, and was read as Windows-1252, which gives '{Printable.Excerpt(run, 12)}' here; "
                    + "numbers are not affected, but for the right units, labels and comments, save it as UTF-8";
                return new Diagnostic(Severity.Warning, Codes.GuessedEncoding, message, new LineCounter(text, file).At(at));
            }

            at += run.Length;
        }

        return null;
    }
}
