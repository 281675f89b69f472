namespace DbcGate.Codec;

/// <summary>Binary search, which nanoFramework's core library has only for boxed values.</summary>
internal static class Sorted
{
    /// <summary>The first index from <paramref name="start"/> whose value exceeds <paramref name="value"/>, or else the end.</summary>
    public static int FirstAbove(long[] values, int start, int end, long value)
    {
        while (start < end)
        {
            int middle = (start + end) >> 1;
            if (values[middle] > value)
            {
                end = middle;
            }
            else
            {
                start = middle + 1;
            }
        }

        return start;
    }
}
