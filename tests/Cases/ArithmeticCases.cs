using System;

namespace DbcGate.Cases;

/// <summary>The forms that the IL test lets through, with top bits set: nanoCLR must compute them as the desktop does.</summary>
[Cases]
public static class ArithmeticCases
{
    // Fields, so that the compiler cannot work the results out.
    private static readonly byte[] Bytes = [0, 0xF0, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF];
    private static readonly long[] Longs = [0, -16];
    private static readonly double[] Doubles = [double.NaN, 1];
    private static long s_stored;

    [Case]
    public static void A_signed_left_operand_keeps_a_result_signed()
    {
        Check.Equal(-16, (Longs[0] | Bytes[1]) << 56 >> 56);
        Check.Equal(-2, (Longs[1] - Bytes[0]) % 7);
        Check.Equal(-16, (Longs[1] & 0xFFFFFFFFL) << 32 >> 32);
        Check.Equal(-256, (long)(double)(Longs[1] - Bytes[1]));
    }

    [Case]
    public static void A_signed_field_or_element_makes_a_value_signed()
    {
        long[] elements = [(long)Bytes[1] << 56];
        s_stored = (long)Bytes[1] << 56;

        Check.Equal(-16, s_stored >> 56);
        Check.Equal(-16, elements[0] >> 56);
    }

    [Case]
    public static void BitConverter_gives_signed_values_at_any_offset()
    {
        Check.Equal(-1, BitConverter.ToInt64(Bytes, 1) >> 4);
        Check.Equal(-1, BitConverter.ToInt32(Bytes, 1) >> 4);
        Check.Equal(-16, BitConverter.ToInt16(Bytes, 1));
    }

    [Case]
    public static void Unsigned_shifts_narrowing_division_and_comparison_follow_the_instruction()
    {
        Check.Equal(15, Longs[1] >>> 60);
        Check.Equal(0x0FFFFFFF, (int)Longs[1] >>> 4);
        Check.Equal(-16, (sbyte)Bytes[1]);
        Check.Equal(-1, (int)((long)Bytes[1] << 24) >> 28);
        Check.Equal(-6, (Bytes.Length - 20) >> 1);
        Check.True((Bytes[0] + Longs[1]) / 7 == -2 && Bytes[0] + Longs[1] < 0);
    }

    [Case]
    public static void NaN_is_neither_less_nor_equal()
    {
        Check.True(!(Doubles[0] < Doubles[1]) && Doubles[0] != Doubles[1] && double.IsNaN(Doubles[0] / 2));
    }
}
