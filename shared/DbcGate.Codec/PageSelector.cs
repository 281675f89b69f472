namespace DbcGate.Codec;

/// <summary>Applies the multiplexing rules: which groups of a message's signals does this frame hold?</summary>
internal sealed class PageSelector
{
    /// <summary>An odd number with well-mixed bits: 2^64 over the golden ratio.</summary>
    private const long Mixer = -0x61C8864680B583EB;

    /// <summary>The present groups, ascending. The first is always the message's unmultiplexed one.</summary>
    public readonly int[] Groups;

    /// <summary>Stands for the values of the switches that selected something; 0 if none did.</summary>
    public long Page;

    /// <summary>How long the frame must be to hold every signal of the present groups.</summary>
    public int NeededBytes;

    private readonly Layout _layout;

    /// <summary>For each group of the message at hand, how many switches have selected it; zero between calls.</summary>
    private readonly short[] _hits;
    private readonly int[] _touched;

    public PageSelector(Layout layout)
    {
        _layout = layout;
        int most = 1;
        for (int message = 0; message < layout.MessageCount; message++)
        {
            int groups = layout.FirstGroups[message + 1] - layout.FirstGroups[message];
            most = groups > most ? groups : most;
        }

        Groups = new int[most];
        _hits = new short[most];
        _touched = new int[most];
    }

    /// <summary>Fills <see cref="Groups"/> for a payload of <paramref name="length"/> bytes, and returns their number.</summary>
    public int Select(int message, long[] words, int at, int length)
    {
        Layout layout = _layout;
        int root = Groups[0] = layout.FirstGroups[message];
        int index = layout.FirstSwitches[message];
        int switches = layout.FirstSwitches[message + 1] - index;
        NeededBytes = layout.GroupBytes[root];
        Page = 0;
        if (switches == 0)
        {
            return 1;
        }

        if (switches > 1 || layout.SwitchOverlaps[index] || length < NeededBytes || layout.SwitchGroups[index] != root)
        {
            return SelectByAll(message, words, at, length);
        }

        // Most multiplexed messages have one switch, which needs no tally and takes half the time.
        long raw = layout.Extract(layout.SwitchSignals[index], words, at);
        int found = Sorted.FirstAbove(layout.CaseLows, layout.FirstCases[index], layout.FirstCases[index + 1], raw) - 1;
        if (found < layout.FirstCases[index] || raw > layout.CaseHighs[found])
        {
            return 1;
        }

        Page = ((index + 1) * Mixer) + raw;
        int group = Groups[1] = layout.CaseGroups[found];
        if (layout.GroupConditions[group] != 1)
        {
            return 1;
        }

        NeededBytes = layout.GroupBytes[group] > NeededBytes ? layout.GroupBytes[group] : NeededBytes;
        return 2;
    }

    private int SelectByAll(int message, long[] words, int at, int length)
    {
        Layout layout = _layout;
        short[] hits = _hits;
        int root = Groups[0];
        int needed = NeededBytes;
        int count = 1;
        int touched = 0;
        long page = 0;
        for (int index = layout.FirstSwitches[message], end = layout.FirstSwitches[message + 1]; index < end; index++)
        {
            int home = layout.SwitchGroups[index];
            int signal = layout.SwitchSignals[index];
            if (hits[home - root] < layout.GroupConditions[home] || (length < needed && length < layout.BytesFor(signal)))
            {
                continue;
            }

            long raw = layout.Extract(signal, words, at);
            long nextPage = ((page + index + 1) * Mixer) + raw;
            int first = layout.FirstCases[index];
            int last = Sorted.FirstAbove(layout.CaseLows, first, layout.FirstCases[index + 1], raw) - 1;
            for (int candidate = last > first && !layout.SwitchOverlaps[index] ? last : first; candidate <= last; candidate++)
            {
                if (raw > layout.CaseHighs[candidate])
                {
                    continue;
                }

                page = nextPage;
                int group = layout.CaseGroups[candidate];
                int before = hits[group - root];
                if (before == 0)
                {
                    _touched[touched++] = group - root;
                }

                if (before < layout.GroupConditions[group])
                {
                    hits[group - root] = (short)++before;
                    if (before == layout.GroupConditions[group])
                    {
                        Add(group, count++);
                        needed = layout.GroupBytes[group] > needed ? layout.GroupBytes[group] : needed;
                    }
                }
            }
        }

        while (touched > 0)
        {
            hits[_touched[--touched]] = 0;
        }

        Page = page;
        NeededBytes = needed;
        return count;
    }

    private void Add(int group, int count)
    {
        int[] groups = Groups;
        for (; groups[count - 1] > group; count--)
        {
            groups[count] = groups[count - 1];
        }

        groups[count] = group;
    }
}
