using DbcGate.Dbc;
using DbcGate.Dbc.Coding;
using DbcGate.Dbc.Tables;

namespace DbcGate.Compiler.Source;

/// <summary>
/// A signal's members in a generated class, and the statements that move it between field and payload. None depends on what a right
/// shift fills in, because there nanoCLR differs from desktop .NET: a sign is extended by subtraction.
/// </summary>
internal sealed class TypedSignal
{
    public TypedSignal(Signal signal, string name, bool isSwitch, NameScope names)
    {
        Signal = signal;
        Bits = new SignalBits(signal);
        Name = name;
        Integer = Bits.IsFloat ? null : IntegerType.Holding(Bits.Lowest, Bits.Highest);
        Field = IsScaled ? names.Take(name + "Raw") : name;
        Has = names.Take("Has" + name.TrimStart('@'));
        EnumName = !Bits.IsFloat && Bits.Labels().Count > 0 ? names.Take(name + "Value") : null;
        bool isFlag = signal is { Length: 1, IsSigned: false } && !IsScaled && !isSwitch;
        FieldType = EnumName ?? (isFlag ? "bool" : Integer?.Name) ?? (signal.Length == 32 ? "float" : "double");
    }

    public Signal Signal { get; }

    public SignalBits Bits { get; }

    /// <summary>The member that has the physical value: the field itself unless the signal is scaled.</summary>
    public string Name { get; }

    /// <summary>The field with the raw value.</summary>
    public string Field { get; }

    public string FieldType { get; }

    public string Has { get; }

    public string? EnumName { get; }

    /// <summary>The raw value's type; null for a float.</summary>
    public IntegerType? Integer { get; }

    public bool IsScaled => Signal.Factor != 1 || !Signal.Offset.IsZero;

    /// <summary>The field as a plain number.</summary>
    public string Number =>
        EnumName is not null ? $"({Integer!.Name})this.{Field}" : FieldType == "bool" ? $"(this.{Field} ? 1 : 0)" : $"this.{Field}";

    private bool IsWide => Signal.Length > 32;

    /// <summary>" = 42" for a signal with a start value.</summary>
    public string Initialiser() => new RawScale(Signal).StartRaw() switch
    {
        null or 0 => "",
        _ when FieldType == "bool" => " = true",
        long bits when FieldType == "float" => $" = (float)({ScaledProperty.Real(BitConverter.Int32BitsToSingle((int)bits))})",
        long bits when FieldType == "double" => $" = {ScaledProperty.Real(BitConverter.Int64BitsToDouble(bits))}",
        long raw => EnumName is null ? $" = {(DbcNumber)Bits.Widen(raw)}" : $" = ({EnumName})({(DbcNumber)Bits.Widen(raw)})",
    };

    public string Decode()
    {
        var bits = string.Join(" | ", Bits.Pieces().Select(piece =>
        {
            var term = IsWide ? $"(long)data[{piece.Byte}]" : $"data[{piece.Byte}]";
            term = piece.Shift > 0 ? $"({term} >> {piece.Shift})" : term;
            term = piece.Shift + piece.Width < 8 ? $"({term} & 0x{(1 << piece.Width) - 1:X})" : term;
            return piece.Place > 0 ? $"({term} << {piece.Place})" : term;
        }));
        var sign = $"0x{1UL << (Signal.Length - 1):X}{(IsWide ? "L" : "")}";
        var value = FieldType switch
        {
            "bool" => $"{bits} != 0",
            "float" when Signal.ByteOrder == ByteOrder.Intel && Bits.Low % 8 == 0 =>
                $"global::System.BitConverter.ToSingle(data, {Bits.Low / 8})",
            "float" => $"global::System.BitConverter.ToSingle(global::System.BitConverter.GetBytes({bits}), 0)",
            "double" => $"global::System.BitConverter.Int64BitsToDouble({bits})",
            _ when Signal.IsSigned && Signal.Length < Integer!.Bits => $"({FieldType})((({bits}) ^ {sign}) - {sign})",
            _ => $"({FieldType})({bits})",
        };
        return $"this.{Field} = {value};";
    }

    /// <summary><paramref name="written"/> has the bits that earlier signals may have set, and gains this one's.</summary>
    public IEnumerable<string> Encode(int[] written)
    {
        var local = IsWide ? "wide" : "raw";
        yield return FieldType switch
        {
            "float" => $"raw = global::System.BitConverter.ToInt32(global::System.BitConverter.GetBytes({Number}), 0);",
            "double" => $"wide = global::System.BitConverter.DoubleToInt64Bits({Number});",
            "bool" => $"raw = {Number};",
            _ => $"{local} = ({(IsWide ? "long" : "int")})this.{Field};",
        };

        if (FieldType != "bool" && Signal.Length < Integer?.Bits)
        {
            var tooLow = Integer.Lowest < 0 ? $"{local} < {(DbcNumber)Bits.Lowest} || " : "";
            yield return $"if ({tooLow}{local} > {Bits.Highest}) throw TooLarge(\"{Field.TrimStart('@')}\");";
        }

        foreach (var (at, shift, width, place) in Bits.Pieces())
        {
            int mask = ((1 << width) - 1) << shift;
            var part = place > 0 ? $"({local} >> {place})" : shift > 0 ? $"({local} << {shift})" : local;
            yield return width == 8 ? $"data[{at}] = (byte){part};"
                : (written[at] & mask) == 0 ? $"data[{at}] |= (byte)({part} & 0x{mask:X2});"
                : $"data[{at}] = (byte)((data[{at}] & 0x{~mask & 0xFF:X2}) | (byte)({part} & 0x{mask:X2}));";
            written[at] |= mask;
        }
    }
}
