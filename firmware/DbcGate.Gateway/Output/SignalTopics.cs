using DbcGate.Codec;
using DbcGate.Gateway.Messages;
using DbcGate.Gateway.Mqtt;

namespace DbcGate.Gateway.Output;

/// <summary>One retained topic for each signal, which holds its bare value and is written when that changes.</summary>
internal sealed class SignalTopics
{
    private readonly Layout _layout;
    private readonly ValueText _values;
    private readonly byte[][] _topics;

    /// <summary>What the broker retains of each signal: its bits where they lie, or its raw value if it spans words.</summary>
    private readonly long[] _retained;
    private readonly bool[] _isRetained;
    private readonly byte[] _text;

    public SignalTopics(Table table, Topics topics, ValueText values)
    {
        _layout = table.Layout;
        _values = values;
        _topics = new byte[table.SignalCount][];
        _retained = new long[table.SignalCount];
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

    /// <summary>Publishes the signals that a stored frame changes; false if some found no room.</summary>
    public bool Publish(MqttOutbox outbox, SignalBits bits, StoredFrames frames, int place)
    {
        long[] masks = bits.Masks;
        long[] words = frames.Words;
        int at = frames.At(place);
        int length = frames.Lengths[place];
        for (int number = 0; number <= frames.GroupCounts[place]; number++)
        {
            int group = frames.GroupOf(place, number);
            for (int signal = _layout.FirstSignals[group], end = _layout.FirstSignals[group + 1]; signal < end; signal++)
            {
                long mask = masks[bits.Shapes[signal]];
                long value = mask == SignalBits.Spans ? _layout.Extract(signal, words, at) : words[at + (_layout.Lows[signal] >> 6)] & mask;
                if ((value != _retained[signal] || !_isRetained[signal]) && bits.IsIn(signal, length))
                {
                    _retained[signal] = value;
                    if (!(_isRetained[signal] = Publish(outbox, signal, words, at)))
                    {
                        return false;
                    }
                }
            }
        }

        return true;
    }

    private bool Publish(MqttOutbox outbox, int signal, long[] words, int at)
    {
#if !NO_TEXTS
        if ((_layout.SignalFlags[signal] & TableFormat.Text) != 0)
        {
            return PublishText(outbox, signal, words, at);
        }
#endif

        // An empty retained payload would delete the topic, so an empty label keeps its quotation marks.
        long raw = _layout.Extract(signal, words, at);
        byte[] text = _values.ShownLabel(signal, raw) is byte[] label && label.Length > 0 ? label : _text;
        int start = text == _text ? _values.Write(signal, raw, text, text.Length) : 0;
        return outbox.Publish(_topics[signal], text, start, text.Length - start, true);
    }

#if !NO_TEXTS
    /// <summary>A text stays a JSON string only if it is empty or has an escape.</summary>
    private bool PublishText(MqttOutbox outbox, int signal, long[] words, int at)
    {
        byte[] text = _text;
        int start = _values.WriteText(signal, words, at, text, text.Length);
        int quote = text[start] == '"' && text.Length - start > 2 ? 1 : 0;
        for (int i = start; i < text.Length; i++)
        {
            quote = text[i] == '\\' ? 0 : quote;
        }

        return outbox.Publish(_topics[signal], text, start + quote, text.Length - start - (2 * quote), true);
    }
#endif
}
