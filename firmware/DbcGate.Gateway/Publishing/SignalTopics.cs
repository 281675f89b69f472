using DbcGate.Codec;
using DbcGate.Gateway.Mqtt;
using DbcGate.Gateway.Records;

namespace DbcGate.Gateway.Publishing;

/// <summary>One retained topic for each signal, which holds its bare value and is written when that changes.</summary>
internal sealed class SignalTopics
{
    private readonly Layout _layout;
    private readonly ValueText _values;
    private readonly byte[][] _topics;
    private readonly long[] _retainedRaws;
    private readonly bool[] _isRetained;
    private readonly byte[] _text;

    public SignalTopics(Table table, Topics topics, ValueText values)
    {
        _layout = table.Layout;
        _values = values;
        _topics = new byte[table.SignalCount][];
        _retainedRaws = new long[table.SignalCount];
        _isRetained = new bool[table.SignalCount];
        int widest = 0;
        for (int message = 0; message < table.MessageCount; message++)
        {
            byte[] messageTopic = topics.OfMessage(table.MessageNameBytes(message));
            for (int signal = _layout.FirstSignalOf(message); signal < _layout.FirstSignalOf(message + 1); signal++)
            {
                _topics[signal] = Topics.OfSignal(messageTopic, table.SignalNameBytes(signal));
                int width = values.Width(signal);
                int size = MqttPacket.PublishSize(_topics[signal].Length, width);
                widest = width > widest ? width : widest;
                LargestPacket = size > LargestPacket ? size : LargestPacket;
            }
        }

        _text = new byte[widest];
    }

    public int LargestPacket { get; }

    /// <summary>After a reconnect nothing is known of what the broker retains.</summary>
    public void Forget() => System.Array.Clear(_isRetained, 0, _isRetained.Length);

    /// <summary>Publishes the signals of the record just built; false if some found no room.</summary>
    public bool Publish(MqttOutbox outbox, RecordBuilder record, long[] words, int at, int length)
    {
        Layout layout = _layout;
        for (int i = 0; i < record.GroupCount; i++)
        {
            int group = record.Selector.Groups[i];
            for (int signal = layout.FirstSignals[group]; signal < layout.FirstSignals[group + 1]; signal++)
            {
                bool isThere = (layout.SignalFlags[signal] & TableFormat.Hidden) == 0 && length >= layout.BytesFor(signal);
                if (isThere && !Publish(outbox, signal, layout.Extract(signal, words, at)))
                {
                    return false;
                }
            }
        }

        return true;
    }

    private bool Publish(MqttOutbox outbox, int signal, long raw)
    {
        if (_isRetained[signal] && _retainedRaws[signal] == raw)
        {
            return true;
        }

        // An empty retained payload would delete the topic, so an empty label keeps its quotation marks.
        byte[] text = _values.ShownLabel(signal, raw) is byte[] label && label.Length > 0 ? label : _text;
        int start = text == _text ? _values.Write(signal, raw, text, text.Length) : 0;
        _retainedRaws[signal] = raw;
        return _isRetained[signal] = outbox.Publish(_topics[signal], text, start, text.Length - start, true);
    }
}
