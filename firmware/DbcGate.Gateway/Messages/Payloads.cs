using System;
using DbcGate.Codec;

namespace DbcGate.Gateway.Messages;

/// <summary>
/// A number of places, each for a payload and its time. They are flat arrays because on nanoCLR an object for each would take three times
/// the memory. A message that came in several frames is stored like one long frame.
/// </summary>
internal class Payloads
{
    /// <summary>The first word of each place's payload. Longer payloads lie behind these, whole: see <see cref="At"/>.</summary>
    public readonly long[] Words;
    public readonly long[] TimesUs;

    protected readonly Layout Layout;

    private readonly int[]? _starts;

    /// <param name="rooms">For each of the first <paramref name="count"/> places, how many words it must hold.</param>
    public Payloads(Layout layout, short[] rooms, int count)
    {
        Layout = layout;
        int words = count;
        for (int place = 0; place < count; place++)
        {
            if (rooms[place] > 1)
            {
                _starts ??= new int[count];
                _starts[place] = words - place;
                words += rooms[place];
            }
        }

        Words = new long[words];
        TimesUs = new long[count];
    }

    public static int WordsOf(Layout layout, int message) => (layout.NeededBytes[message] + 7) >> 3;

    /// <summary>Where a place's whole payload starts in <see cref="Words"/>.</summary>
    public int At(int place) => _starts is null ? place : place + _starts[place];

    public void Store(int place, int message, long[] words, int at)
    {
        Words[place] = words[at];
        if (_starts is not null && _starts[place] != 0)
        {
            Array.Copy(words, at, Words, place + _starts[place], WordsOf(Layout, message));
        }
    }
}
