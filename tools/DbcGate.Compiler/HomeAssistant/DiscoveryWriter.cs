using System.Text;
using DbcGate.Dbc.Tables;
using DbcGate.Gateway.Discovery;

namespace DbcGate.Compiler.HomeAssistant;

/// <summary>Writes what <see cref="DiscoveryText"/> reads.</summary>
internal sealed class DiscoveryWriter
{
    private const int LongestPiece = byte.MaxValue - DiscoveryText.Slots;

    private readonly List<byte> _texts = [];
    private readonly Dictionary<string, int> _offsets = [];
    private readonly Dictionary<char, string> _current = [];
    private readonly TableBytes _entities = new();

    /// <summary>Adds an entity with these texts. Slots that it does not name keep theirs.</summary>
    public void Add(IReadOnlyDictionary<char, string> slots)
    {
        var changes = slots.Where(slot => _current.GetValueOrDefault(slot.Key) != slot.Value).OrderBy(slot => slot.Key).ToList();
        _entities.Number(changes.Sum(slot => 1 << slot.Key));
        foreach (var (slot, text) in changes)
        {
            _current[slot] = text;
            _entities.Number(OffsetOf(text));
        }
    }

    /// <summary>The size of a slot for the last entity, without the parts that only the device knows.</summary>
    public int SizeOf(char slot) =>
        Encoding.UTF8.GetBytes(_current.GetValueOrDefault(slot, "")).Sum(next => next < DiscoveryText.Slots ? SizeOf((char)next) : 1);

    public byte[] ToArray()
    {
        var bytes = new TableBytes();
        bytes.Block([.. _texts]);
        bytes.Append(_entities.ToArray());
        return bytes.ToArray();
    }

    private int OffsetOf(string text)
    {
        if (!_offsets.TryAdd(text, _texts.Count))
        {
            return _offsets[text];
        }

        for (ReadOnlySpan<byte> left = Encoding.UTF8.GetBytes(text); !left.IsEmpty;)
        {
            var slot = left.IndexOfAnyInRange<byte>(0, DiscoveryText.Slots - 1);
            var size = Math.Min(slot < 0 ? left.Length : slot, LongestPiece);
            _texts.Add((byte)(size == 0 ? left[0] + 1 : DiscoveryText.Slots + size));
            _texts.AddRange(left[..size]);
            left = left[Math.Max(size, 1)..];
        }

        _texts.Add(0);
        return _offsets[text];
    }
}
