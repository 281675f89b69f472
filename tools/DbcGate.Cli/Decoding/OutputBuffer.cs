using System.Buffers.Text;
using System.Runtime.CompilerServices;

namespace DbcGate.Cli.Decoding;

/// <summary>Bytes on their way to standard output.</summary>
internal sealed class OutputBuffer(Terminal terminal)
{
    private readonly byte[] _seconds = new byte[20];
    private byte[] _bytes = new byte[256 * 1024];
    private int _count;
    private long _second = -1;
    private int _secondsLength;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<byte> text)
    {
        if (text.Length > _bytes.Length - _count)
        {
            MakeRoom(text.Length);
        }

        text.CopyTo(new Span<byte>(_bytes, _count, text.Length));
        _count += text.Length;
    }

    /// <summary>Seconds, with no more decimals than are needed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTime(long timeUs)
    {
        var (second, rest) = Math.DivRem(timeUs, 1_000_000);
        if (second != _second)
        {
            Utf8Formatter.TryFormat(_second = second, _seconds, out _secondsLength);
        }

        Span<byte> fraction = [(byte)'.', 0, 0, 0, 0, 0, 0];
        var length = 0;
        for (var (place, digits) = (6, (int)rest); place > 0; place--, digits /= 10)
        {
            fraction[place] = (byte)('0' + (digits % 10));
            length = length == 0 && fraction[place] != '0' ? place + 1 : length;
        }

        Add(_seconds.AsSpan(0, _secondsLength));
        Add(fraction[..length]);
    }

    public void Flush()
    {
        if (_count > 0)
        {
            terminal.Output.Write(_bytes, 0, _count);
            terminal.Output.Flush();
            _count = 0;
            terminal.ThrowIfOutputIsClosed();
        }
    }

    private void MakeRoom(int length)
    {
        Flush();
        _bytes = length > _bytes.Length ? new byte[length] : _bytes;
    }
}
