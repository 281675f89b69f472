using DbcGate.Codec;
using DbcGate.Dbc.Coding;
using DbcGate.Dbc.Tables;

namespace DbcGate.Dbc;

/// <summary>
/// Decodes and encodes frames by a database, through the firmware's own decoder and encoder. Make a new one after editing the
/// database. Threads may share one.
/// </summary>
public sealed class FrameCodec
{
    private readonly Lock _lock = new();
    private readonly MessageEncoder _encoder;
    private readonly Table _table;
    private readonly Decoder _decoder;
    private readonly Dictionary<string, Message> _messages;

    /// <summary>By the table's number for each signal, filled when a frame first holds it.</summary>
    private readonly Known?[] _signals;

    /// <summary>Prepares for every usable message of <paramref name="database"/>.</summary>
    public FrameCodec(Database database)
    {
        ArgumentNullException.ThrowIfNull(database);
        _encoder = new MessageEncoder(database);
        _table = Table.Load(TableWriter.Write(TablePlan.Of(database)));
        _decoder = new Decoder(_table);
        _messages = database.Messages.Where(message => message.IsUsable).ToDictionary(message => message.Name);
        _signals = new Known?[_table.SignalCount];
    }

    /// <summary>Whether <see cref="Encode"/> refuses a number beyond the DBC's minimum or maximum, as it does by default.</summary>
    public bool CheckRanges { get; init; } = true;

    /// <summary>Decodes a frame; null if its message is unknown or has no signals.</summary>
    /// <param name="id">The identifier, without any flag.</param>
    /// <param name="data">The payload. A short one gives the signals that it holds whole.</param>
    /// <param name="extended">Whether the identifier has 29 bits. Above 0x7FF it always has.</param>
    public DecodedFrame? Decode(uint id, ReadOnlySpan<byte> data, bool extended = false)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(id, (uint)FrameId.Mask);
        lock (_lock)
        {
            int count = _decoder.Decode((int)id | (extended || id > 0x7FF ? FrameId.Extended : 0), data.ToArray(), 0, data.Length);
            if (_decoder.Message < 0)
            {
                return null;
            }

            var message = _messages[_table.MessageName(_decoder.Message)];
            var values = new SignalValue[count];
            var places = new int[count];
            for (int i = 0; i < count; i++)
            {
                var known = _signals[_decoder.Signal(i)] ??= Find(message, _table.SignalName(_decoder.Signal(i)));
                long raw = _decoder.Raw(i);
                var label = known.Labels.TryGetValue(raw, out var found) ? found.Text : null;
                values[i] = new SignalValue(known.Signal, new SignalBits(known.Signal).Widen(raw), _decoder.Text(i), label);
                places[i] = known.Place;
            }

            Array.Sort(places, values);
            return new DecodedFrame(message, _decoder.Source < 0 ? null : _decoder.Source, values);
        }
    }

    /// <summary>Makes a frame. Switches that the signals imply are set, and the other signals take their start values.</summary>
    /// <exception cref="InputException">A name is unknown, or a value cannot be sent; the message says which and why.</exception>
    public EncodedFrame Encode(string message, params IEnumerable<(string Signal, SignalInput Value)> values)
    {
        lock (_lock)
        {
            return _encoder.Encode(_encoder.Find(message), values, CheckRanges);
        }
    }

    private static Known Find(Message message, string name)
    {
        var (place, signal) = message.Signals.Index().First(pair => pair.Item.IsUsable && pair.Item.Name == name);
        return new Known(signal, place, new SignalBits(signal).Labels());
    }

    private sealed record Known(Signal Signal, int Place, SortedDictionary<long, ValueLabel> Labels);
}
