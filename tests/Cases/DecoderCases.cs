using System;
using DbcGate.Codec;

namespace DbcGate.Cases;

[Cases]
public static class DecoderCases
{
    [Case]
    public static void Every_position_length_order_and_sign_decodes_with_its_top_bit_set()
    {
        var decoder = new Decoder(Table.Load(CaseData.Bytes("EveryPosition")));

        // Each bit is set in one of the two, so each signal has its top bit set once.
        byte[] payload = [0xF0, 0x9C, 0xFF, 0x81, 0xE7, 0x5A, 0xB3, 0xF0, 0xC5, 0x2E, 0x99, 0xD7, 0x80, 0xFE, 0x6B, 0xF1];
        for (int round = 0; round < 2; round++)
        {
            for (int id = 0; id < 256; id++)
            {
                CheckEveryStart(decoder, id, payload);
            }

            for (int i = 0; i < payload.Length; i++)
            {
                payload[i] = (byte)~payload[i];
            }
        }
    }

    [Case]
    public static void Scaled_integers_are_exact_decimals()
    {
        Check.Equal("26.4", Text(1, 264));
        Check.Equal("-0.1", Text(1, -1));
        Check.Equal("40", Text(1, 400));
        Check.Equal("0", Text(1, 0));
        Check.Equal("-3276.8", Text(1, 0x8000));
    }

    [Case]
    public static void The_widest_integers_keep_every_digit()
    {
        Check.Equal("18446744073709551615", Text(2, -1));
        Check.Equal("10000000000000000000", Text(2, -8446744073709551616));
        Check.Equal("-9223372036854775808", Text(3, long.MinValue));
        Check.Equal("-16", Text(3, -16));
        Check.Equal("18446744073709550.615", Text(4, -1));
        Check.Equal("-0.999", Text(4, 1));
        Check.Equal("0", Text(4, 1000));
    }

    [Case]
    public static void A_factor_of_many_digits_is_exact_where_the_value_is_short()
    {
        Check.Equal("0.5", Text(5, 1 << 29));
        Check.Equal("9.31322574615479e-10", Text(5, 1));
    }

    [Case]
    public static void Singles_are_exact_or_have_nine_digits()
    {
        Check.Equal("12.5", Text(6, 0x41480000));
        Check.Equal("0.100000001", Text(6, 0x3DCCCCCD));
        Check.Equal("-1234.5677490234375", Text(6, unchecked((int)0xC49A522B)));
        Check.Equal("3.40282346638529e38", Text(6, 0x7F7FFFFF));
        Check.Equal("1.40129846e-45", Text(6, 1));
        Check.Equal("0", Text(6, int.MinValue));
        Check.Equal("68.75", Text(8, 0x00004841));
    }

    [Case]
    public static void Doubles_read_back_as_themselves()
    {
        Check.Equal("0.1", Text(7, 0x3FB999999999999A));
        Check.Equal("0.30000000000000004", Text(7, 0x3FD3333333333334));
        Check.Equal("-3.141592653589793", Text(7, -0x3FF6DE04ABBBD2E8));
        Check.Equal("1.7976931348623157e308", Text(7, 0x7FEFFFFFFFFFFFFF));
        Check.Equal("4.94065645841247e-324", Text(7, 1));
    }

    [Case]
    public static void Not_a_number_and_infinity_are_null()
    {
        Check.Equal("null", Text(6, 0x7FC00000));
        Check.Equal("null", Text(6, unchecked((int)0xFF800000)));
        Check.Equal("null", Text(7, -1));
    }

    [Case]
    public static void Labels_units_and_clamping_apply_only_where_compiled_in()
    {
        Check.Equal("\"n/a °\"", Text(1, -1, "DressedNumbers"));
        Check.Equal("26.4", Text(1, 264, "DressedNumbers"));
        Check.Equal("26.45", Text(1, 265, "DressedNumbers"));
        Check.Equal("-20", Text(1, -201, "DressedNumbers"));
        Check.Equal("-1", Text(6, unchecked((int)0xBF800001), "DressedNumbers"));
        Check.Equal("-0.5", Text(6, unchecked((int)0xBF000000), "DressedNumbers"));
        Check.Equal("100", Text(6, 0x7F7FFFFF, "DressedNumbers"));
        Check.Equal("km/h", Table.Load(CaseData.Bytes("DressedNumbers")).Unit(0));
        Check.Equal("", Table.Load(CaseData.Bytes("Numbers")).Unit(0));
    }

    [Case]
    public static void A_nested_signal_needs_every_switch_above_it()
    {
        Check.Equal("Page=2 Row=7 Cell=240", Values(2, 7, 0xF0));
        Check.Equal("Page=3 Row=7 Other=-16 Cell=240", Values(3, 7, 0xF0));
        Check.Equal("Page=200 Row=1", Values(200, 1, 0xF0));
        Check.Equal("Page=5 Other=-16", Values(5, 7, 0xF0));
        Check.Equal("Page=6", Values(6, 7, 0xF0));
        Check.Equal("Page=3 Row=7", Values(3, 7));
        Check.Equal("", Values());
    }

    [Case]
    public static void A_damaged_table_is_refused()
    {
        byte[] table = CaseData.Bytes("Numbers");
        table[table.Length / 2] ^= 0x10;

        Exception refusal = Check.Throws(() => Table.Load(table));

        Check.True(refusal is TableException);
        Check.Contains("checksum", refusal.Message);
    }

    [Case]
    public static void The_checksum_is_the_usual_CRC_32() =>
        Check.Equal(unchecked((int)0xCBF43926), Crc32.Of(Utf8.ToBytes("123456789"), 9));

    /// <summary>Slides a window over the payload one bit at a time, in the order in which the signal's bits follow one another.</summary>
    private static void CheckEveryStart(Decoder decoder, int id, byte[] payload)
    {
        int length = (id / 4) + 1;
        bool isMotorola = (id & 2) != 0;
        long top = 1L << (length - 1);
        long window = 0;
        Check.Equal(129 - length, decoder.Decode(id, payload, 0, payload.Length), "signals");
        for (int position = 0; position < 128; position++)
        {
            bool isSet = ((payload[position / 8] >> (isMotorola ? 7 - (position % 8) : position % 8)) & 1) != 0;
            window = isMotorola ? ((window & (top - 1)) * 2) + (isSet ? 1 : 0) : ((window >> 1) & (top - 1)) | (isSet ? top : 0);
            long expected = (id & 1) != 0 && (window & top) != 0 ? window | -top : window;
            if (position >= length - 1 && expected != decoder.Raw(position - length + 1))
            {
                Check.Equal(
                    expected, decoder.Raw(position - length + 1), "message " + id.ToString() + " ending at bit " + position.ToString());
            }
        }
    }

    private static string Text(int id, long payload, string table = "Numbers")
    {
        var decoder = new Decoder(Table.Load(CaseData.Bytes(table)));
        Check.Equal(1, decoder.Decode(id, BitConverter.GetBytes(payload), 0, 8), "values");
        return decoder.Text(0);
    }

    private static string Values(params byte[] payload)
    {
        var table = Table.Load(CaseData.Bytes("Numbers"));
        var decoder = new Decoder(table);
        string text = "";
        for (int i = 0, count = decoder.Decode(9, payload, 0, payload.Length); i < count; i++)
        {
            text += (i == 0 ? "" : " ") + table.SignalName(decoder.Signal(i)) + "=" + decoder.Text(i);
        }

        return text;
    }
}
