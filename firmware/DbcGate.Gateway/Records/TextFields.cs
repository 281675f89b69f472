using DbcGate.Codec;

namespace DbcGate.Gateway.Records;

/// <summary>Writes the fields of text signals, and J1939's list of faults.</summary>
/// <remarks>
/// The list is its message's last signal, but stands behind <c>signals</c> and is not padded. So its part of the text starts with the
/// brace that closes the signals, and its end moves. A packet ends with two braces, of which the first must give way to the list's end.
/// </remarks>
internal sealed class TextFields(Layout layout, RecordText records)
{
    private int _list = -1;
    private int _listMessage = -1;
    private int _lastOfList;

    /// <summary>Null if no signal is a text. Otherwise it writes each from a payload of zeros, as the other fields start out.</summary>
    public static TextFields? Open(Layout layout, RecordText records, long[] zeros)
    {
        TextFields? texts = null;
        for (int message = 0; message < layout.MessageCount; message++)
        {
            for (int signal = layout.FirstSignalOf(message), end = layout.FirstSignalOf(message + 1); signal < end; signal++)
            {
                if ((layout.SignalFlags[signal] & TableFormat.Text) != 0)
                {
                    (texts ??= new TextFields(layout, records)).Write(message, signal, zeros, 0);
                }
            }
        }

        return texts;
    }

    public void Write(int message, int signal, long[] words, int at)
    {
        byte[] text = records.Text;
        var extra = (TextExtra)layout.Extras![signal]!;
        if (extra.TextKind != TextKind.Faults)
        {
            int start = records.Values.WriteText(signal, words, at, text, records.EndOf(message, signal));
            while (start > records.FieldStarts![signal])
            {
                text[--start] = (byte)' ';
            }

            return;
        }

        int end = records.HeadStarts[message + 1] - 2;
        int from = FaultText.WriteFields(words, at, extra.TextBytes, text, end);
        int to = signal == layout.FirstSignalOf(message) ? records.BodyStart(message) + 1 : records.EndOf(message, signal - 1);
        text[--from] = (byte)'}';
        _list = signal;
        _listMessage = message;
        _lastOfList = text[--end];
        System.Array.Copy(text, from, text, to, end - from);
        records.SetEnd(message, signal, to + end - from);
    }

    /// <summary>Mends the end of a packet that holds the list.</summary>
    public void Close(int message, int length, byte[] packet, int end)
    {
        if (message == _listMessage && length >= layout.BytesFor(_list))
        {
            packet[end - 2] = (byte)_lastOfList;
        }
    }
}
