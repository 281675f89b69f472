using System.Globalization;

namespace DbcGate.Device.Tests.Il;

/// <summary>Code that works on the desktop and not on nanoCLR. It is read, never run.</summary>
internal static class Planted
{
    internal enum Colour
    {
        Red,
    }

    public static long ShiftOfWidenedByte(byte value) => (long)value << 56 >> 56;

    public static long ShiftOfUlong(ulong value) => (long)value >> 4;

    public static int ShiftOfUint(uint[] values) => (int)values[0] >> 4;

    public static long ShiftWithByteOnTheLeft(byte[] bytes, long value) => (bytes[0] | value) >> 4;

    public static long ShiftOfLargeConstant(long value) => (0x80000000L - value) >> 1;

    public static long ShiftOnOnePath(bool first, byte small, long large) => ((first ? large : small) - 9) >> 1;

    public static long Remainder(ulong value) => (long)value % 7;

    public static long Widening(uint value) => (int)value;

    public static double ToDouble(byte[] bytes) => (long)BitConverter.ToUInt64(bytes, 0);

    public static long Returned(byte value) => (long)value << 56;

    public static byte[] Passed(byte value) => BitConverter.GetBytes((long)value << 56);

    public static void Stored(byte value, out long result) => result = (long)value << 56;

    public static object UlongArray(int count) => new ulong[count];

    public static double Division(double divisor) => 1 / divisor;

    public static bool Comparison(double value) => value > 1;

    public static int Overflow(int value) => checked(value + 1);

    public static string Nul() => "a\0b";

    public static string EnumText(Colour colour) => colour.ToString();

    public static string DoubleText(double value) => value.ToString(CultureInfo.InvariantCulture);

    public static double Root(double value) => Math.Sqrt(value);

    public static object Generic() => new List<int>();

    public static object Matrix() => new int[2, 2];

    public static int OnTheStack(int count) => (stackalloc int[count]).Length;

    public static long InHandler(ulong value, Action action)
    {
        try
        {
            action();
            return 0;
        }
        catch (InvalidOperationException)
        {
            return (long)value >> 1;
        }
    }

    internal readonly struct Pair(int first)
    {
        public readonly int First = first;
    }

    internal static class Early
    {
        public static readonly int Length = Late.Bytes.Length;
    }

    internal static class Late
    {
        public static readonly byte[] Bytes = new byte[4];
    }
}
