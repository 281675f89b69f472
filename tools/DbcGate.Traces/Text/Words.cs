using System.Runtime.CompilerServices;

namespace DbcGate.Traces.Text;

/// <summary>The words of a line, one by one. Past the last, every word is empty.</summary>
internal ref struct Words(ReadOnlySpan<byte> line)
{
    private ReadOnlySpan<byte> _rest = line;

    public readonly ReadOnlySpan<byte> Rest => _rest;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> Next()
    {
        var rest = _rest;
        var start = 0;
        while (start < rest.Length && rest[start] <= ' ')
        {
            start++;
        }

        var end = start;
        while (end < rest.Length && rest[end] > ' ')
        {
            end++;
        }

        _rest = rest[end..];
        return rest[start..end];
    }

    public readonly ReadOnlySpan<byte> Peek() => new Words(_rest).Next();
}
