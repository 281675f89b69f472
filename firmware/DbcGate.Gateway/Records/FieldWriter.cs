using DbcGate.Codec;

namespace DbcGate.Gateway.Records;

/// <summary>Writes the values that are more than a bare byte, so that they end where their field does.</summary>
internal sealed class FieldWriter(Layout layout, RecordText records)
{
    /// <summary>Writes a signal of one of the three kinds of number, whose highest bit is the highest of <paramref name="bits"/>.</summary>
    /// <remarks>It spells out <see cref="Digits.Write"/> for 32 bits, which saves a third on nanoCLR.</remarks>
    public void WriteNumber(int signal, long bits, byte[] text, int at)
    {
        Scales scales = layout.Scales;
        int scale;
        bits = (((layout.SignalFlags[signal] & TableFormat.Signed) != 0
            ? bits >> -layout.Lengths[signal]
            : bits >>> -layout.Lengths[signal]) * scales.Factors[scale = layout.SignalScales[signal]]) + scales.Offsets[scale];
        int left;
        if ((left = (int)bits) != bits || (left < 0 && (left = -left) < 0))
        {
            at = Digits.Write(bits, scales.Decimals[scale], text, at);
        }
        else
        {
            for (int decimals = scales.Decimals[scale]; decimals != 0; decimals--, left /= 10)
            {
                // Trailing zeros are left out, and with the last of them the point.
                if (left % 10 != 0)
                {
                    do
                    {
                        text[--at] = (byte)('0' + (left % 10));
                        left /= 10;
                    }
                    while (--decimals != 0);

                    text[--at] = (byte)'.';
                    break;
                }
            }

            do
            {
                text[--at] = (byte)('0' + (left % 10));
            }
            while ((left /= 10) != 0);

            if (bits < 0)
            {
                text[--at] = (byte)'-';
            }
        }

        // What is left of a longer number reaches back to the padding or the colon.
        while (text[--at] != ' ' && text[at] != ':')
        {
            text[at] = (byte)' ';
        }
    }

    /// <summary>Writes any signal, from the payload that starts at word <paramref name="at"/>.</summary>
    public void Write(int message, int signal, long[] words, int at)
    {
        byte[] text = records.Text;
        int start = records.Values.Write(signal, layout.Extract(signal, words, at), text, records.EndOf(message, signal));
        while (records.FieldStarts is null ? text[start - 1] != ' ' && text[start - 1] != ':' : start > records.FieldStarts[signal])
        {
            text[--start] = (byte)' ';
        }
    }
}
