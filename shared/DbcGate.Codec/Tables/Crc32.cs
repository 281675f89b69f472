namespace DbcGate.Codec;

/// <summary>The CRC-32 of zip and Ethernet, four bits at a time so that its table takes 64 bytes.</summary>
internal static class Crc32
{
    private const int Polynomial = unchecked((int)0xEDB88320);

    public static int Of(byte[] bytes, int count)
    {
        int[] steps = new int[16];
        for (int nibble = 0; nibble < 16; nibble++)
        {
            int step = nibble;
            for (int bit = 0; bit < 4; bit++)
            {
                step = (step >>> 1) ^ (-(step & 1) & Polynomial);
            }

            steps[nibble] = step;
        }

        int crc = -1;
        for (int i = 0; i < count; i++)
        {
            crc ^= bytes[i];
            crc = (crc >>> 4) ^ steps[crc & 15];
            crc = (crc >>> 4) ^ steps[crc & 15];
        }

        return ~crc;
    }
}
