using System.Collections;

namespace DbcGate.Dbc;

/// <summary>The attributes of one object. The indexer falls back to the default; enumerating gives only the object's own values.</summary>
public sealed class AttributeSet : IReadOnlyCollection<AttributeEntry>
{
    private readonly Database database;
    private readonly OrderedDictionary<string, AttributeEntry> entries = [];

    internal AttributeSet(Database database, AttributeTarget target) => (this.database, Target) = (database, target);

    /// <summary>The number of own values.</summary>
    public int Count => entries.Count;

    internal AttributeTarget Target { get; }

    /// <summary>The own value, else the default, else null. Setting null removes the own value.</summary>
    /// <exception cref="ArgumentException">The attribute is not defined for this kind of object, or the value does not suit it.</exception>
    public AttributeValue? this[string name]
    {
        get => entries.TryGetValue(name, out var entry) ? entry.Value : database.FindAttributeDefinition(name, Target)?.ResolvedDefault;
        set
        {
            if (value is null)
            {
                entries.Remove(name);
            }
            else
            {
                var definition = database.FindAttributeDefinition(name, Target)
                    ?? throw new ArgumentException(
                        $"No attribute '{name}' is defined for a {Target}; call Database.Define first.", nameof(name));
                entries[name] = new AttributeEntry(name, definition.Checked(value), default);
            }

            database.Changed();
        }
    }

    /// <inheritdoc/>
    public IEnumerator<AttributeEntry> GetEnumerator() => entries.Values.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    internal AttributeEntry? Own(string name) => entries.GetValueOrDefault(name);

    /// <summary>Stores what a file says, right or wrong.</summary>
    internal void Put(AttributeEntry entry) => entries[entry.Name] = entry;
}
