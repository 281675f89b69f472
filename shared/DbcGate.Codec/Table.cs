namespace DbcGate.Codec;

/// <summary>
/// A compiled DBC. Messages are numbered from 0 in the order of their identifiers, and signals from 0 across the whole table.
/// A table never changes, so threads may share it.
/// </summary>
public sealed class Table
{
    internal readonly byte[] Bytes;
    internal readonly Layout Layout;
    internal readonly Settings Settings;

    /// <summary>Where the names lie in <see cref="Bytes"/>: those of all messages, then those of all signals.</summary>
    private readonly int[] _names;

    internal Table(byte[] bytes, Layout layout, Settings settings, int[] names)
    {
        Bytes = bytes;
        Layout = layout;
        Settings = settings;
        _names = names;
    }

    /// <summary>The table's CRC-32, which tells one table from another.</summary>
    public int Checksum => System.BitConverter.ToInt32(Bytes, Bytes.Length - TableFormat.ChecksumSize);

    /// <summary>The number of messages.</summary>
    public int MessageCount => Layout.MessageCount;

    /// <summary>The number of signals in all messages.</summary>
    public int SignalCount => Layout.Lows.Length;

    /// <summary>Checks and opens a table. It keeps <paramref name="bytes"/>, so do not change them afterwards.</summary>
    /// <exception cref="TableException">The bytes are not a whole, undamaged table.</exception>
    public static Table Load(byte[] bytes) => TableReader.Read(bytes);

    /// <summary>The name of a message.</summary>
    public string MessageName(int message) => Utf8.ToText(MessageNameBytes(message));

    /// <summary>The name of a signal.</summary>
    public string SignalName(int signal) => Utf8.ToText(SignalNameBytes(signal));

    /// <summary>The unit of a signal; empty if it has none or the table was compiled without units.</summary>
    public string Unit(int signal) => Layout.Extras?[signal]?.Unit is byte[] unit ? Utf8.ToText(unit) : "";

    /// <summary>The label of a raw value; null if it has none or the table was compiled without labels.</summary>
    public string? Label(int signal, long raw) => Layout.Extras?[signal]?.LabelOf(raw) is byte[] label ? Utf8.ToText(label) : null;

    /// <summary>The same table, checksum included, with other settings.</summary>
    internal Table With(Settings settings) => new(Bytes, Layout, settings, _names);

    internal byte[] MessageNameBytes(int message) => NameAt(message);

    internal byte[] SignalNameBytes(int signal) => NameAt(Layout.MessageCount + signal);

    private byte[] NameAt(int index) => new TableCursor(Bytes, _names[index], Bytes.Length).Block();
}
