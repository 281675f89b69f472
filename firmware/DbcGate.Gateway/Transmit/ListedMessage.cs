using DbcGate.Codec;

namespace DbcGate.Gateway.Transmit;

/// <summary>A message that commands may send, and the raw values that each of its signals may have in a frame.</summary>
internal sealed class ListedMessage
{
    public readonly byte[] Name;

    /// <summary>For each signal, in the encoder's order, its lowest and highest value as <see cref="Layout.OrderOf"/> ranks them.</summary>
    private readonly long[] _limits;

    public ListedMessage(TableCursor cursor)
    {
        Name = cursor.Block();
        _limits = new long[2 * cursor.Count()];
        for (int i = 0; i < _limits.Length; i++)
        {
            _limits[i] = cursor.Signed();
        }
    }

    public bool Allows(int index, SignalEncoding signal, long bits)
    {
        long top = 1L << (signal.Length - 1);
        long rest = bits & (top - 1);
        bool hasTop = (bits & top) != 0;
        long order = (signal.Flags & SignalEncoding.Float) != 0 ? (hasTop ? -rest : rest)
            : (signal.Flags & SignalEncoding.Signed) != 0 ? (hasTop ? rest - top : rest)
            : signal.Length == 64 ? bits ^ long.MinValue : bits;
        return order >= _limits[2 * index] && order <= _limits[(2 * index) + 1];
    }
}
