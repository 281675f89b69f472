using System.Text;
using System.Text.Unicode;

namespace DbcGate.Dbc;

/// <summary>How a file holds its text, so that it can be written back the same way.</summary>
internal sealed record TextEncoding(Encoding Encoding, bool HasMark)
{
    public static readonly TextEncoding PlainUtf8 = new(Encoding.UTF8, HasMark: false);

    // UTF-32 comes first: its little-endian mark begins with that of UTF-16.
    private static readonly Encoding[] Marked =
        [Encoding.UTF32, new UTF32Encoding(bigEndian: true, byteOrderMark: true), Encoding.UTF8, Encoding.Unicode,
            Encoding.BigEndianUnicode];

    /// <summary>Gives every byte a character of its own, so text in any other code page also comes back unchanged.</summary>
    public static Encoding Windows1252 => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>
    /// A byte-order mark decides; then <paramref name="chosen"/>; then UTF-16 by its zero bytes, valid UTF-8, Windows-1252.
    /// </summary>
    public static (string Text, TextEncoding Encoding) Decode(ReadOnlySpan<byte> bytes, Encoding? chosen = null)
    {
        foreach (var marked in Marked)
        {
            if (bytes.StartsWith(marked.Preamble))
            {
                var rest = bytes[marked.Preamble.Length..];
                var actual = marked is UTF8Encoding && !Utf8.IsValid(rest) ? chosen ?? Windows1252 : marked;
                return (actual.GetString(rest), new TextEncoding(actual, HasMark: actual == marked));
            }
        }

        var encoding = chosen ?? UnmarkedUtf16(bytes) ?? (Utf8.IsValid(bytes) ? Encoding.UTF8 : Windows1252);
        return (encoding.GetString(bytes), new TextEncoding(encoding, HasMark: false));
    }

    /// <exception cref="EncoderFallbackException">The text has a character that the encoding lacks.</exception>
    public byte[] GetBytes(string text)
    {
        var strict = (Encoding)Encoding.Clone();
        strict.EncoderFallback = EncoderFallback.ExceptionFallback;
        var mark = HasMark ? Encoding.Preamble : [];
        var bytes = new byte[mark.Length + strict.GetByteCount(text)];
        mark.CopyTo(bytes);
        strict.GetBytes(text, bytes.AsSpan(mark.Length));
        return bytes;
    }

    /// <summary>Writes the mark, and gives what writes the text after it, piece by piece. A piece may end within a character.</summary>
    public Action<ReadOnlySpan<char>> Open(Stream stream)
    {
        var (encoder, bytes) = (Encoding.GetEncoder(), new byte[1 << 14]);
        stream.Write(HasMark ? Encoding.Preamble : []);
        return piece =>
        {
            while (!piece.IsEmpty)
            {
                encoder.Convert(piece, bytes, flush: false, out var read, out var written, out _);
                stream.Write(bytes, 0, written);
                piece = piece[read..];
            }
        };
    }

    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> bytes)
    {
        var pairs = Math.Min(bytes.Length / 2, 256);
        int little = 0, big = 0;
        for (var i = 0; i < pairs; i++)
        {
            little += bytes[2 * i] != 0 && bytes[(2 * i) + 1] == 0 ? 1 : 0;
            big += bytes[2 * i] == 0 && bytes[(2 * i) + 1] != 0 ? 1 : 0;
        }

        return little * 2 > pairs ? Encoding.Unicode : big * 2 > pairs ? Encoding.BigEndianUnicode : null;
    }
}
