using System.Text;

namespace DbcGate.Dbc.Tables;

/// <summary>Settings on their way into a table, by the keys of <see cref="Codec.SettingKey"/>.</summary>
internal sealed class TableSettings
{
    private readonly SortedDictionary<int, byte[]> _values = [];

    /// <summary>The device reads numbers of 32 bits.</summary>
    public void Set(int key, long number)
    {
        var bytes = new TableBytes();
        bytes.Signed(checked((int)number));
        Set(key, bytes.ToArray());
    }

    public void Set(int key, string text) => Set(key, Encoding.UTF8.GetBytes(text));

    public void Set(int key, byte[] bytes) => _values[key] = bytes;

    public bool Has(int key) => _values.ContainsKey(key);

    public void Remove(int key) => _values.Remove(key);

    public TableSettings Copy()
    {
        var copy = new TableSettings();
        foreach (var (key, value) in _values)
        {
            copy.Set(key, value);
        }

        return copy;
    }

    /// <summary>The settings as the device will read them.</summary>
    public Codec.Settings AsRead()
    {
        var writer = new TableBytes();
        WriteTo(writer);
        var bytes = writer.ToArray();
        return new Codec.Settings(new Codec.TableCursor(bytes, 0, bytes.Length));
    }

    public void WriteTo(TableBytes bytes)
    {
        bytes.Number(_values.Count);
        foreach (var (key, value) in _values)
        {
            bytes.Number(key);
            bytes.Block(value);
        }
    }
}
