using System.Runtime.CompilerServices;
using System.Text;

namespace DbcGate.Traces.Text;

/// <summary>
/// Lines of bytes, with any line ending and in any Unicode encoding. A line is handed over as soon as its end has arrived.
/// </summary>
internal sealed class LineReader(InputStream input)
{
    /// <summary>A longer line is handed over in part, with <see cref="IsOverlong"/> set.</summary>
    public const int MaxLineLength = 64 * 1024;

    private readonly Stream _stream = AsUtf8(input);
    private readonly byte[] _buffer = new byte[MaxLineLength];
    private int _start;
    private int _end;
    private bool _afterReturn;
    private bool _ended;

    public long Number { get; private set; }

    public bool IsOverlong { get; private set; }

    /// <summary>Whether the input ended within the last line.</summary>
    public bool IsUnfinished { get; private set; }

    /// <summary>Whether compressed input broke off. The line in which it did is dropped.</summary>
    public bool IsBroken { get; private set; }

    /// <summary>The line lasts until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Read(out ReadOnlySpan<byte> line)
    {
        while (true)
        {
            if (_afterReturn && _start < _end)
            {
                _afterReturn = false;
                _start += _buffer[_start] == '\n' ? 1 : 0;
            }

            var rest = new ReadOnlySpan<byte>(_buffer, _start, _end - _start);
            var length = rest.IndexOfAny((byte)'\n', (byte)'\r');
            if (length >= 0)
            {
                line = rest[..length];
                _afterReturn = rest[length] == '\r';
                _start += length + 1;
                if (IsOverlong)
                {
                    IsOverlong = false;
                    continue;
                }

                Number++;
                return true;
            }

            if (_ended || rest.Length == MaxLineLength)
            {
                line = rest;
                _start = _end;
                if (!IsOverlong && !IsBroken && rest.Length > 0)
                {
                    (IsUnfinished, IsOverlong) = (_ended, !_ended);
                    Number++;
                    return true;
                }

                if (_ended)
                {
                    return false;
                }
            }

            Fill();
        }
    }

    // Windows PowerShell writes UTF-16 when output is redirected to a file. Every format starts with ASCII, so zero bytes tell the rest.
    private static Stream AsUtf8(InputStream input)
    {
        var encoding = input.Peek() switch
        {
            [0xFF, 0xFE, 0, 0] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
            [0xFF, 0xFE, ..] or [> 0, 0, > 0, 0] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, > 0, 0, > 0] => Encoding.BigEndianUnicode,
            _ => null,
        };
        return encoding is null ? input : Encoding.CreateTranscodingStream(input, encoding, Encoding.UTF8);
    }

    private void Fill()
    {
        _buffer.AsSpan(_start.._end).CopyTo(_buffer);
        _end -= _start;
        _start = 0;
        try
        {
            var count = _stream.Read(_buffer, _end, _buffer.Length - _end);
            _end += count;
            _ended = count == 0;
        }
        catch (InvalidDataException)
        {
            _ended = IsBroken = true;
        }
    }
}
