using System;
using DbcGate.Codec;

namespace DbcGate.Gateway.Messages;

/// <summary>Payloads with all else that it takes to write a record of each.</summary>
internal sealed class StoredFrames : Payloads
{
    /// <summary>In <see cref="Lengths"/>: the frame holds every signal of its page.</summary>
    public const short Whole = short.MaxValue;

    public readonly ushort[] Messages;

    /// <summary>A J1939 sender's address, or -1. Null if no message is J1939's.</summary>
    public readonly short[]? Senders;

    /// <summary>The bytes of a short frame, or <see cref="Whole"/>.</summary>
    public readonly short[] Lengths;

    /// <summary>How many groups of signals are present besides the unmultiplexed one: see <see cref="GroupOf"/>.</summary>
    public readonly short[] GroupCounts;

    /// <summary>Whether the frame is one word that holds every signal of its message, and has no sender to name.</summary>
    public readonly bool[] IsPlain;

    /// <summary>For each place, those groups, ascending and counted from the unmultiplexed one.</summary>
    private readonly short[] _groups;
    private readonly int _groupStride;

    /// <param name="rooms">For each place, how many words it must hold.</param>
    public StoredFrames(Layout layout, short[] rooms)
        : base(layout, rooms, rooms.Length)
    {
        int count = rooms.Length;
        Messages = new ushort[count];
        Senders = layout.HasMessageWith(TableFormat.J1939) ? new short[count] : null;
        Lengths = new short[count];
        GroupCounts = new short[count];
        _groupStride = MostGroups(layout);
        _groups = new short[count * _groupStride];
        IsPlain = new bool[count];
    }

    /// <summary>The present groups of a place in their order: number 0 is the unmultiplexed one, and the last is its group count.</summary>
    public int GroupOf(int place, int number) =>
        Layout.FirstGroups[Messages[place]] + (number == 0 ? 0 : _groups[(place * _groupStride) + number - 1]);

    /// <summary>Says what a place holds from now on: the first <paramref name="count"/> groups, the unmultiplexed one first.</summary>
    public void Describe(int place, int message, int sender, int length, int[] groups, int count)
    {
        Messages[place] = (ushort)message;
        SetSender(place, sender);
        Lengths[place] = (short)length;
        GroupCounts[place] = (short)(count - 1);
        IsPlain[place] = length == Whole && sender < 0 && Layout.NeededBytes[message] <= 8
            && (Layout.MessageFlags[message] & TableFormat.Multiplexed) == 0;
        for (int number = 1; number < count; number++)
        {
            _groups[(place * _groupStride) + number - 1] = (short)(groups[number] - groups[0]);
        }
    }

    /// <summary>Makes a place a copy of one in another store of the same table.</summary>
    public void Copy(int place, StoredFrames source, int from)
    {
        int message = Messages[place] = source.Messages[from];
        SetSender(place, source.Senders is null ? -1 : source.Senders[from]);
        Lengths[place] = source.Lengths[from];
        GroupCounts[place] = source.GroupCounts[from];
        IsPlain[place] = source.IsPlain[from];
        TimesUs[place] = source.TimesUs[from];
        Array.Copy(source._groups, from * _groupStride, _groups, place * _groupStride, GroupCounts[place]);
        Store(place, message, source.Words, source.At(from));
    }

    private void SetSender(int place, int sender)
    {
        if (Senders is short[] senders)
        {
            senders[place] = (short)sender;
        }
    }

    /// <summary>The most groups that one frame can hold besides the unmultiplexed one: one for each switch, unless cases overlap.</summary>
    private static int MostGroups(Layout layout)
    {
        int most = 0;
        for (int message = 0; message < layout.MessageCount; message++)
        {
            int groups = 0;
            for (int index = layout.FirstSwitches[message]; index < layout.FirstSwitches[message + 1]; index++)
            {
                groups += layout.SwitchOverlaps[index] ? layout.FirstCases[index + 1] - layout.FirstCases[index] : 1;
            }

            int all = layout.FirstGroups[message + 1] - layout.FirstGroups[message] - 1;
            groups = groups < all ? groups : all;
            most = groups > most ? groups : most;
        }

        return most;
    }
}
