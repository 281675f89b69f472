using System.Collections.ObjectModel;

namespace DbcGate.Dbc;

/// <summary>The choices of an enumeration, found by name in constant time. Of two with one name, the first is found.</summary>
internal sealed class ChoiceList : ReadOnlyCollection<string>
{
    private readonly Dictionary<string, int> indexes = [];

    public ChoiceList(IEnumerable<string> choices)
        : base([.. choices])
    {
        for (var i = 0; i < Count; i++)
        {
            indexes.TryAdd(this[i], i);
        }
    }

    public static ChoiceList None { get; } = new([]);

    public int? Find(string name) => indexes.TryGetValue(name, out var index) ? index : null;
}
