namespace DbcGate.Firmware;

/// <summary>A device finds a resource by a number that the metadata processor derives from its name.</summary>
internal static class PayloadId
{
    /// <summary>The number: two interleaved 33-fold hashes, over the even and the odd characters, folded into 16 bits.</summary>
    public static short Of(string name)
    {
        int[] lanes = [0x15051505, 0x15051505];
        for (int i = 0; i < name.Length; i++)
        {
            lanes[i & 1] = (lanes[i & 1] * 33) ^ name[i];
        }

        int mixed = lanes[0] + (lanes[1] * 0x5D588B65);
        return (short)(mixed ^ (mixed >> 16));
    }
}
