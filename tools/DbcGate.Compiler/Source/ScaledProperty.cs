using System.Globalization;
using DbcGate.Dbc;

namespace DbcGate.Compiler.Source;

/// <summary>The property that gives a scaled signal's physical value, and takes one.</summary>
internal static class ScaledProperty
{
    /// <summary>Up to here, doubles hold every power of ten exactly.</summary>
    private const int ExactDecimals = 22;

    public static string Real(double value) => double.IsFinite(value)
        ? value.ToString("R", CultureInfo.InvariantCulture) is var text && text.AsSpan().ContainsAny('.', 'E') ? text : text + ".0"
        : value > 0 ? "double.PositiveInfinity" : "double.NegativeInfinity";

    /// <summary>Past about 15 digits a double cannot name each raw value, so only the field can be set.</summary>
    public static bool CanBeSet(TypedSignal typed) => typed.Signal.Factor.ToDouble() != 0
        && (typed.Bits.IsFloat || EndsOf(typed).Max(end => end.Abs()) < typed.Signal.Factor.Abs() * (1L << 50));

    public static void Write(SourceWriter code, TypedSignal typed)
    {
        var (signal, bits) = (typed.Signal, typed.Bits);
        var ends = EndsOf(typed);
        var work = bits.IsFloat ? null : IntegerType.Holding([.. ends, signal.Factor, signal.Offset, bits.Highest, -1]);

        // Whole numbers and one division give the double nearest to 26.4, where 66 * 0.4 does not.
        int decimals = -Math.Min(0, Math.Min(signal.Factor.Exponent, signal.Offset.Exponent));
        var unit = new DbcNumber(1, decimals <= ExactDecimals && !bits.IsFloat ? decimals : 0);
        var (factor, offset, power) = ((signal.Factor * unit).ToDouble(), (signal.Offset * unit).ToDouble(), unit.ToDouble());

        var type = work is null ? "double" : IntegerType.Holding(ends)!.Name;
        var sum = $"(double){typed.Number}{By("*", factor)}{Plus(offset)}";
        var physical = work is not null ? $"({type})({WholeSum(typed, work)})" : power == 1 ? sum : $"({sum}){By("/", power)}";
        code.Open($"public {type} {typed.Name}");
        code.Line($"get {{ return {physical}; }}");

        if (CanBeSet(typed))
        {
            var raw = $"((double)value{By("*", power)}{Plus(-offset)}){By("/", factor)}";
            var rounded = bits.IsFloat
                ? $"({raw})"
                : $"ToRaw({raw}, {Real((double)bits.Lowest)}, {Real((double)bits.Highest)}, \"{typed.Name.TrimStart('@')}\")";
            code.Line($"set {{ this.{typed.Field} = ({typed.FieldType}){rounded}; }}");
        }

        code.Close();
    }

    private static DbcNumber[] EndsOf(TypedSignal typed) =>
        [(typed.Bits.Lowest * typed.Signal.Factor) + typed.Signal.Offset, (typed.Bits.Highest * typed.Signal.Factor) + typed.Signal.Offset];

    // On nanoCLR a result is signed or unsigned as its left operand is, so a sum that can be negative starts with something signed.
    private static string WholeSum(TypedSignal typed, IntegerType work)
    {
        var (factor, offset) = (typed.Signal.Factor, typed.Signal.Offset);
        var raw = work.Bits == 64 ? $"(long){typed.Number}" : typed.Number;
        var product = factor == 1 ? raw : typed.Signal.IsSigned ? $"{raw} * {factor}" : $"{factor} * {raw}";
        var sum = offset.IsZero ? product : offset < 0 ? $"{offset} + {product}" : $"{product} + {offset}";
        return factor == 1 ? sum : $"unchecked({sum})";
    }

    private static string By(string operation, double operand) => operand == 1 ? "" : $" {operation} {Real(operand)}";

    private static string Plus(double term) => term == 0 ? "" : term < 0 ? $" - {Real(-term)}" : $" + {Real(term)}";
}
