using System.Buffers;
using System.Buffers.Text;
using System.Text;
using DbcGate.Codec;

namespace DbcGate.Traces.Formats;

/// <summary>Writes frames as the lines of a candump log, which canplayer can replay.</summary>
internal sealed class CandumpWriter(Stream output)
{
    private const int MaxLineLength = 256;

    private readonly byte[] _buffer = new byte[64 * 1024];
    private int _length;

    /// <summary>The frame alone, as cansend takes it.</summary>
    public static string Text(Frame frame)
    {
        Span<byte> text = stackalloc byte[MaxLineLength];
        return Encoding.ASCII.GetString(text[..WriteFrame(frame, text)]);
    }

    public void Write(Frame frame)
    {
        if (_length > _buffer.Length - MaxLineLength)
        {
            Flush();
        }

        var line = _buffer.AsSpan(_length);
        var at = 0;
        line[at++] = (byte)'(';
        at += Number(frame.TimeUs / 1_000_000, new StandardFormat('D', 10), line[at..]);
        line[at++] = (byte)'.';
        at += Number(frame.TimeUs % 1_000_000, new StandardFormat('D', 6), line[at..]);
        line[at++] = (byte)')';
        line[at++] = (byte)' ';
        at += Encoding.ASCII.GetBytes(frame.Channel, line[at..]);
        line[at++] = (byte)' ';
        at += WriteFrame(frame, line[at..]);
        line[at++] = (byte)'\n';
        _length += at;
    }

    public void Flush()
    {
        output.Write(_buffer, 0, _length);
        output.Flush();
        _length = 0;
    }

    private static int WriteFrame(Frame frame, Span<byte> text)
    {
        var at = Number(frame.Id & FrameId.Mask, new StandardFormat('X', (byte)(frame.IsExtended ? 8 : 3)), text);
        text[at++] = (byte)'#';
        if (frame.IsRemote)
        {
            text[at++] = (byte)'R';
            text[at] = (byte)('0' + frame.RequestedLength);
            return frame.RequestedLength > 0 ? at + 1 : at;
        }

        if (frame.IsFd)
        {
            text[at++] = (byte)'#';
            text[at++] = (byte)('0' + frame.FdFlags);
        }

        Convert.TryToHexString(frame.Payload, text[at..], out var count);
        return at + count;
    }

    private static int Number(long value, StandardFormat format, Span<byte> text) =>
        Utf8Formatter.TryFormat(value, text, out var count, format) ? count : 0;
}
