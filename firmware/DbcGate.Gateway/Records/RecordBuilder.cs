using DbcGate.Codec;

namespace DbcGate.Gateway.Records;

/// <summary>Puts together the record of any frame, a multiplexed or short one too, from the parts of its message's prepared text.</summary>
internal sealed class RecordBuilder
{
    /// <summary>The last record.</summary>
    public readonly ByteWriter Json;

    /// <summary>The last record's groups are the first <see cref="GroupCount"/> of this selector's.</summary>
    public readonly PageSelector Selector;
    public int GroupCount;

    private readonly Layout _layout;
    private readonly RecordText _records;
    private readonly RecordPatcher _patcher;
    private readonly TimeText _time;

    /// <summary>0, 1, 2 and so on, and one payload as often: the shape in which the patcher takes its work.</summary>
    private readonly int[] _items;
    private readonly long[] _words;

    public RecordBuilder(Layout layout, RecordText records, RecordPatcher patcher, PageSelector selector, TimeText time)
    {
        _layout = layout;
        _records = records;
        _patcher = patcher;
        _time = time;
        Selector = selector;
        Json = new ByteWriter(records.LargestPacket);
        _items = new int[selector.Groups.Length];
        _words = new long[_items.Length];
        for (int i = 0; i < _items.Length; i++)
        {
            _items[i] = i;
        }
    }

    /// <summary>Builds the record of a frame that holds at least one shown signal.</summary>
    public void Build(int message, int sender, long[] words, int at, int length, long timeUs)
    {
        int count = GroupCount = Selector.Select(message, words, at, length);
        int[] groups = Selector.Groups;
        Patch(message, words, at, count);

        RecordText records = _records;
        ByteWriter json = Json;
        byte[] text = records.Text;
        int[] ends = records.Ends;
        int[] firstSignals = _layout.FirstSignals;
        int body = records.BodyStarts[message];
        int firstSignal = firstSignals[groups[0]];
        int start = records.JsonStarts[message];
        int end = body;
        bool whole = length >= Selector.NeededBytes;
        json.Count = 0;

        // Parts that follow one another in the text go in one copy.
        for (int i = 0; i < count; i++)
        {
            for (int signal = firstSignals[groups[i]], last = firstSignals[groups[i] + 1] - 1; signal <= last; signal++)
            {
                if (whole || length >= _layout.BytesFor(signal))
                {
                    int from = signal == firstSignal ? body : ends[signal - 1];
                    if (from != end)
                    {
                        json.Add(text, start, end - start);
                        start = from;
                    }

                    signal = whole ? last : signal;
                    end = ends[signal];
                }
            }
        }

        json.Add(text, start, end - start);
        Finish(message, sender, body - records.JsonStarts[message], timeUs);
    }

    private void Patch(int message, long[] words, int at, int count)
    {
        if (_layout.NeededBytes[message] > 8)
        {
            for (int i = 0; i < count; i++)
            {
                _patcher.PatchLong(message, Selector.Groups[i], words, at);
            }

            return;
        }

        for (int i = 0; i < count; i++)
        {
            _words[i] = words[at];
        }

        _patcher.Patch(_items, count, Selector.Groups, _words);
    }

    private void Finish(int message, int sender, int body, long timeUs)
    {
        byte[] bytes = Json.Bytes;
        int count = Json.Count;
        bytes[body] = (byte)'{';
        bytes[count] = bytes[count + 1] = (byte)'}';
        Json.Count = count + 2;
        if (timeUs != _time.TimeUs)
        {
            _time.Set(timeUs);
        }

        System.Array.Copy(_time.Bytes, 0, bytes, RecordText.TimeOffset, TimeText.Width);
        if (sender >= 0 && _records.HasSource(message))
        {
            Digits.Write(sender, 0, bytes, body - RecordText.SourceGap);
        }
    }
}
