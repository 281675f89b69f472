using System;
using DbcGate.Codec;

namespace DbcGate.Gateway.Messages;

/// <summary>Payloads with all else that it takes to write a record of each.</summary>
internal sealed class StoredFrames : Payloads
{
    /// <summary>In <see cref="Lengths"/>: the frame holds every signal of its page.</summary>
    public const short Whole = short.MaxValue;

    public readonly ushort[] Messages;

    /// <summary>A J1939 sender's address, or -1.</summary>
    public readonly short[] Senders;

    /// <summary>The bytes of a short frame, or <see cref="Whole"/>.</summary>
    public readonly short[] Lengths;

    /// <summary>How many groups of signals are present besides the unmultiplexed one. <see cref="Groups"/> lists them, ascending.</summary>
    public readonly short[] GroupCounts;
    public readonly int[] Groups;
    public readonly int GroupStride;

    /// <summary>Whether the frame is one word that holds every signal of its message, and has no sender to name.</summary>
    public readonly bool[] IsPlain;

    /// <param name="rooms">For each place, how many words it must hold.</param>
    public StoredFrames(Layout layout, short[] rooms)
        : base(layout, rooms, rooms.Length)
    {
        int count = rooms.Length;
        Messages = new ushort[count];
        Senders = new short[count];
        Lengths = new short[count];
        GroupCounts = new short[count];
        GroupStride = MostGroups(layout);
        Groups = new int[count * GroupStride];
        IsPlain = new bool[count];
    }

    /// <summary>The present groups of a place in their order: number 0 is the unmultiplexed one, and the last is its group count.</summary>
    public int GroupOf(int place, int number) =>
        number == 0 ? Layout.FirstGroups[Messages[place]] : Groups[(place * GroupStride) + number - 1];

    /// <summary>Says what a place holds from now on. <paramref name="groups"/> are those besides the unmultiplexed one.</summary>
    public void Describe(int place, int message, int sender, int length, int[] groups, int firstGroup, int groupCount)
    {
        Messages[place] = (ushort)message;
        Senders[place] = (short)sender;
        Lengths[place] = (short)length;
        GroupCounts[place] = (short)groupCount;
        IsPlain[place] = length == Whole && sender < 0 && Layout.NeededBytes[message] <= 8
            && (Layout.MessageFlags[message] & TableFormat.Multiplexed) == 0;
        if (groupCount != 0)
        {
            Array.Copy(groups, firstGroup, Groups, place * GroupStride, groupCount);
        }
    }

    /// <summary>Makes a place a copy of one in another store of the same table.</summary>
    public void Copy(int place, StoredFrames source, int from)
    {
        int message = source.Messages[from];
        Describe(place, message, source.Senders[from], source.Lengths[from], source.Groups, from * GroupStride, source.GroupCounts[from]);
        Store(place, message, source.Words, source.At(from));
        TimesUs[place] = source.TimesUs[from];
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
