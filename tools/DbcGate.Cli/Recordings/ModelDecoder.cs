using DbcGate.Codec;
using DbcGate.Dbc;
using DbcGate.Dbc.Tables;

namespace DbcGate.Cli.Recordings;

/// <summary>The firmware's decoder, with the way back from the table's numbers to the DBC's messages and signals.</summary>
internal sealed class ModelDecoder
{
    private readonly Message[] _messages;
    private readonly Signal[] _signals;

    public ModelDecoder(TablePlan plan)
    {
        Table = Table.Load(TableWriter.Write(plan));
        Decoder = new Decoder(Table);
        var byName = plan.Messages.ToDictionary(message => message.Message.Name, message => message.Message);
        _messages = [.. Enumerable.Range(0, Table.MessageCount).Select(message => byName[Table.MessageName(message)])];
        _signals = new Signal[Table.SignalCount];
        for (var message = 0; message < _messages.Length; message++)
        {
            // A switch that is there only to select others has no name in the table, and never gives a value.
            var signals = _messages[message].Signals.Where(signal => signal.IsUsable).ToDictionary(signal => signal.Name);
            for (var signal = Table.Layout.FirstSignalOf(message); signal < Table.Layout.FirstSignalOf(message + 1); signal++)
            {
                _signals[signal] = signals.GetValueOrDefault(Table.SignalName(signal))!;
            }
        }
    }

    public Table Table { get; }

    public Decoder Decoder { get; }

    /// <summary>The message of the last frame that gave a value.</summary>
    public Message Message => _messages[Decoder.Message];

    /// <summary>Returns how many values the frame gave.</summary>
    public int Decode(Traces.Frame frame) => Decoder.Decode(frame.Id, frame.Data, 0, frame.Length);

    /// <summary>The signal of the last frame's value number <paramref name="index"/>.</summary>
    public Signal Signal(int index) => _signals[Decoder.Signal(index)];
}
