namespace DbcGate.Codec;

/// <summary>
/// All that decoding needs of a table, as flat arrays: on nanoCLR an object for each signal would take five times the memory.
/// It holds no names, so the table's bytes can be freed while it lives on.
/// </summary>
/// <remarks>
/// A message's signals are sorted into groups, each of which is present in a frame whole or not at all; the first holds those that
/// are not multiplexed. A switch has a list of cases, and a case selects one group for one range of the switch's raw values.
/// Each <c>First</c> array has one more element than its owners, so that the next owner's entry ends the list.
/// </remarks>
internal sealed class Layout(int flags, int messages, int groups, int signals, int switches, int cases, Scales scales)
{
    public readonly int TableFlags = flags;
    public readonly int MessageCount = messages;
    public readonly Scales Scales = scales;

    /// <summary>Ascending <see cref="FrameId"/> values, then -1 for "no message".</summary>
    public readonly int[] Ids = new int[messages + 1];
    public readonly byte[] MessageFlags = new byte[messages];

    /// <summary>How long a payload must be to hold every signal of the message.</summary>
    public readonly short[] NeededBytes = new short[messages];
    public readonly int[] FirstGroups = new int[messages + 1];
    public readonly int[] FirstSwitches = new int[messages + 1];

    public readonly int[] FirstSignals = new int[groups + 1];
    public readonly short[] GroupBytes = new short[groups];

    /// <summary>How many switches must select a group.</summary>
    public readonly short[] GroupConditions = new short[groups];

    /// <summary>Where a signal's least significant bit is: 8 * byte + bit, with bit 0 the least significant of its byte.</summary>
    public readonly short[] Lows = new short[signals];
    public readonly byte[] Lengths = new byte[signals];
    public readonly byte[] SignalFlags = new byte[signals];
    public readonly ushort[] SignalScales = new ushort[signals];

    /// <summary>A switch comes after all those above it.</summary>
    public readonly int[] SwitchSignals = new int[switches];
    public readonly int[] SwitchGroups = new int[switches];
    public readonly bool[] SwitchOverlaps = new bool[switches];
    public readonly int[] FirstCases = new int[switches + 1];

    /// <summary>Ascending within each switch.</summary>
    public readonly long[] CaseLows = new long[cases];
    public readonly long[] CaseHighs = new long[cases];
    public readonly int[] CaseGroups = new int[cases];

    /// <summary>Null when no signal has any.</summary>
    public SignalExtra?[]? Extras;

    /// <summary>Null, or each message's <see cref="TransportKind"/> plus 256 times one more than its extended address.</summary>
    public int[]? Transports;

    /// <summary>Null if all messages have the default pace; else each one's interval, then its heartbeat.</summary>
    public int[]? PacesMs;

    /// <summary>Null if the DBC gives no message a cycle time.</summary>
    public int[]? CyclesMs;

    public IdIndex Index = null!;

    /// <summary>How many words hold what the longest message needs; never less than a CAN FD frame takes.</summary>
    public int MostWords = TableFormat.MaxPayloadBytes / 8;

    /// <summary>A word with its bytes reversed. In it, a Motorola signal is one run of bits that starts at <c>low ^ 56</c>.</summary>
    public static long Reversed(long word)
    {
        word = ((word & 0x00FF00FF00FF00FF) << 8) | ((word >> 8) & 0x00FF00FF00FF00FF);
        word = ((word & 0x0000FFFF0000FFFF) << 16) | ((word >> 16) & 0x0000FFFF0000FFFF);
        return (word << 32) | (word >>> 32);
    }

    public int FirstSignalOf(int message) => FirstSignals[FirstGroups[message]];

    public bool HasMessageWith(int flag)
    {
        int all = 0;
        foreach (int flags in MessageFlags)
        {
            all |= flags;
        }

        return (all & flag) != 0;
    }

    public int IntervalMs(int message) => PacesMs is null ? TableFormat.DefaultIntervalMs : PacesMs[2 * message];

    /// <summary><see cref="int.MaxValue"/> for none.</summary>
    public int HeartbeatMs(int message) => PacesMs is null ? TableFormat.DefaultHeartbeatMs : PacesMs[(2 * message) + 1];

    public TransportKind TransportOf(int message) => Transports is null ? TransportKind.None : (TransportKind)(Transports[message] & 0xFF);

    /// <summary>How long a payload must be to hold the signal.</summary>
    public int BytesFor(int signal) =>
        (SignalFlags[signal] & (TableFormat.Motorola | TableFormat.Text)) == 0
            ? (Lows[signal] + Lengths[signal] + 7) >> 3
            : (Lows[signal] >> 3) + ((SignalFlags[signal] & TableFormat.Text) == 0 ? 1 : Extras![signal]!.TextBytes);

    /// <summary>Whether a raw value is one of the codes by which J1939 and NMEA 2000 say "not available" or "error".</summary>
    public bool IsReserved(int signal, long raw)
    {
        int flags = SignalFlags[signal];
        int length = Lengths[signal];
        long belowTop = (-1L >>> ((flags & TableFormat.Signed) != 0 ? 65 - length : 64 - length)) - raw;
        return (flags & TableFormat.HasReservedCodes) != 0
            && ((TableFlags & TableFormat.Nmea2000) == 0
                ? raw >>> (length - 8) > 250
                : belowTop >= 0 && belowTop < (length >= 8 ? 3 : length >= 4 ? 2 : 1))
            && !(Extras?[signal] is CodedExtra extra && extra.IsValidCode(raw));
    }

    /// <summary>
    /// A signal's raw value, from a payload held as little-endian words starting at <paramref name="at"/>. A signed one is extended;
    /// a float and an unsigned one of 64 bits are their bits. A text's is a digest, which changes when the text does.
    /// </summary>
    /// <remarks>
    /// Both orders fill a byte upward from the least significant bit. Intel then goes on in the next byte, Motorola in the one before:
    /// <code>
    ///            Intel, 12 bits, low 4          Motorola, 12 bits, low 12
    ///   byte 0    3  2  1  0  .  .  .  .        11 10  9  8  7  6  5  4
    ///   byte 1   11 10  9  8  7  6  5  4         3  2  1  0  .  .  .  .
    /// </code>
    /// </remarks>
    public long Extract(int signal, long[] words, int at)
    {
        int low = Lows[signal];
        int length = Lengths[signal];
        int flags = SignalFlags[signal];
        long raw = words[at + (low >> 6)] >>> low;
        if ((flags & (TableFormat.Motorola | TableFormat.Text)) != 0)
        {
#if !NO_TEXTS
            if ((flags & TableFormat.Text) != 0)
            {
                return DigestOf(words, at, low, BytesFor(signal) * 8);
            }
#endif

            int taken = 8 - (low & 7);
            raw &= (1 << taken) - 1;
            for (low &= ~7; taken < length; taken += 8)
            {
                low -= 8;
                raw |= ((words[at + (low >> 6)] >> low) & 0xFF) << taken;
            }
        }
        else if ((low & 63) + length > 64)
        {
            raw |= words[at + (low >> 6) + 1] << -low;
        }

        // C# takes a shift count modulo 64, so -length is 64 - length.
        return (flags & TableFormat.Signed) != 0 ? raw << -length >> -length : raw << -length >>> -length;
    }

    /// <summary>Sets a signal's bits in a payload of words to the low bits of <paramref name="raw"/>; for a text, 0 or -1.</summary>
    public void Insert(int signal, long raw, long[] words, int at)
    {
        int position = Lows[signal];
        int step = (SignalFlags[signal] & TableFormat.Motorola) != 0 ? -8 : 8;
        int length = (SignalFlags[signal] & TableFormat.Text) != 0 ? (8 * BytesFor(signal)) - position : Lengths[signal];
        for (int left = length; left > 0; position = (position & ~7) + step)
        {
            int bits = 8 - (position & 7);
            bits = bits < left ? bits : left;
            long mask = (1 << bits) - 1;
            int word = at + (position >> 6);
            words[word] = (words[word] & ~(mask << position)) | ((raw & mask) << position);
            raw >>= bits;
            left -= bits;
        }
    }

    /// <summary>A number that compares, as a signed one, the way the raw value does.</summary>
    public long OrderOf(int signal, long raw)
    {
        int flags = SignalFlags[signal];
        int length = Lengths[signal];
        if ((flags & TableFormat.Float) != 0)
        {
            long magnitude = raw & (long.MaxValue >> -length);
            return magnitude == raw ? magnitude : -magnitude;
        }

        return length == 64 && (flags & TableFormat.Signed) == 0 ? raw ^ long.MinValue : raw;
    }

#if !NO_TEXTS
    /// <summary>Mixes the bits from one position up to another, a word at a time. A change within one word always shows.</summary>
    private static long DigestOf(long[] words, int at, int start, int end)
    {
        long digest = 0;
        for (; start < end; start = (start | 63) + 1)
        {
            long bits = words[at + (start >> 6)];
            digest = (digest ^ ((end <= (start | 63) ? bits & ~(-1L << end) : bits) >>> start)) * -0x61C8864680B583EB;
            digest ^= digest >>> 29;
        }

        return digest;
    }
#endif
}
