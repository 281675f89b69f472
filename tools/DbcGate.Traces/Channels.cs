using System.Collections.Concurrent;
using System.Text;

namespace DbcGate.Traces;

/// <summary>Channel names, each made once, so that reading a frame allocates nothing.</summary>
internal sealed class Channels
{
    public const string First = "can0";

    private const int MaxCount = 256;
    private const int MaxNameLength = 64;

    private static readonly string?[] Numbers = new string?[MaxCount];
    private static readonly ConcurrentDictionary<long, string> RareNumbers = new();

    private readonly List<(byte[] Bytes, string Name)> _known = [];
    private byte[] _lastBytes = "can0"u8.ToArray();
    private string _lastName = First;

    /// <summary>The name that can-utils gives a logger's channel, counted from 0; null for an impossible number.</summary>
    public static string? Numbered(long index) => index switch
    {
        < 0 or > ushort.MaxValue => null,
        < MaxCount => Numbers[index] ??= $"can{index}",
        _ => RareNumbers.GetOrAdd(index, static number => $"can{number}"),
    };

    /// <summary>Null for what cannot be an interface name.</summary>
    public string? Named(ReadOnlySpan<byte> name) => name.SequenceEqual(_lastBytes) ? _lastName : Find(name);

    private string? Find(ReadOnlySpan<byte> name)
    {
        foreach (var known in _known)
        {
            if (name.SequenceEqual(known.Bytes))
            {
                (_lastBytes, _lastName) = known;
                return _lastName;
            }
        }

        if (name.Length is 0 or > MaxNameLength || name.ContainsAnyExceptInRange((byte)'!', (byte)'~') || name.ContainsAny("\"\\"u8))
        {
            return null;
        }

        if (_known.Count == MaxCount)
        {
            _known.Clear();
        }

        _known.Add((name.ToArray(), Encoding.ASCII.GetString(name)));
        return _known[^1].Name;
    }
}
