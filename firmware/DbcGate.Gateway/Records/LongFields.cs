using DbcGate.Codec;
using DbcGate.Gateway.Messages;

namespace DbcGate.Gateway.Records;

/// <summary>Finds the fields that have changed in payloads of more than one word, and copies their packets.</summary>
internal sealed class LongFields
{
    private readonly Layout _layout;
    private readonly SignalBits _bits;
    private readonly FieldWriter _fields;
    private readonly PageCutter _cutter;
#if !NO_TEXTS
    private readonly TextFields? _texts;
#endif

    /// <summary>The payload that each group's fields show, and where it starts.</summary>
    private readonly long[] _shown;
    private readonly int[] _starts;

    public LongFields(Layout layout, RecordText records, SignalBits bits, FieldWriter fields, PageCutter cutter)
    {
        _layout = layout;
        _bits = bits;
        _fields = fields;
        _cutter = cutter;
        _starts = new int[layout.GroupBytes.Length + 1];
        for (int message = 0; message < layout.MessageCount; message++)
        {
            for (int group = layout.FirstGroups[message]; group < layout.FirstGroups[message + 1]; group++)
            {
                _starts[group + 1] = _starts[group] + (layout.NeededBytes[message] > 8 ? (layout.GroupBytes[group] + 7) >> 3 : 0);
            }
        }

        _shown = new long[_starts[layout.GroupBytes.Length]];
#if !NO_TEXTS
        _texts = TextFields.Open(layout, records, _shown);
#endif
    }

    /// <summary>Like <see cref="PageCutter.Copy"/>, but first brings the fields up to date if the message is a long one.</summary>
    public int Copy(StoredFrames frames, int place, byte[] bytes, int filled, int limit)
    {
        int message = frames.Messages[place];
        if (_layout.NeededBytes[message] <= 8)
        {
            return _cutter.Copy(frames, place, bytes, filled, limit);
        }

        long[] words = frames.Words;
        int at = frames.At(place);
        for (int number = frames.GroupCounts[place]; number >= 0; number--)
        {
            int group = frames.GroupOf(place, number);
            int start = _starts[group];
            int end = _layout.FirstSignals[group + 1];
            for (int signal = _layout.FirstSignals[group]; (signal = _bits.NextChanged(signal, end, words, at, _shown, start)) < end;)
            {
#if !NO_TEXTS
                if ((_layout.SignalFlags[signal] & TableFormat.Text) != 0)
                {
                    _texts!.Write(message, signal++, words, at);
                    continue;
                }
#endif

                _fields.Write(message, signal++, words, at);
            }

            if (_starts[group + 1] != start)
            {
                System.Array.Copy(words, at, _shown, start, _starts[group + 1] - start);
            }
        }

        int after = _cutter.Copy(frames, place, bytes, filled, limit);
#if !NO_TEXTS
        if (_texts is not null && after <= limit)
        {
            _texts.Close(message, frames.Lengths[place], bytes, after);
        }
#endif

        return after;
    }
}
