using DbcGate.Dbc;

namespace DbcGate.Compiler.Source;

/// <summary>One of C#'s integer types.</summary>
internal sealed record IntegerType(string Name, int Bits, Int128 Lowest, Int128 Highest)
{
    private static readonly IntegerType[] s_all =
    [
        new("byte", 8, 0, byte.MaxValue), new("sbyte", 8, sbyte.MinValue, sbyte.MaxValue),
        new("ushort", 16, 0, ushort.MaxValue), new("short", 16, short.MinValue, short.MaxValue),

        // Signed first: nanoCLR gets some arithmetic on uint and ulong wrong, so they serve only where nothing else fits.
        new("int", 32, int.MinValue, int.MaxValue), new("uint", 32, 0, uint.MaxValue),
        new("long", 64, long.MinValue, long.MaxValue), new("ulong", 64, 0, ulong.MaxValue),
    ];

    /// <summary>The smallest type that holds all of these whole numbers; null if none does.</summary>
    public static IntegerType? Holding(params DbcNumber[] values) =>
        Array.Find(s_all, type => values.All(value => value.IsInteger && value >= type.Lowest && value <= type.Highest));
}
