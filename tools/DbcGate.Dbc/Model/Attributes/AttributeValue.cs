namespace DbcGate.Dbc;

/// <summary>An attribute's value: a number or a text. A choice of an enumeration is both, its index and its name.</summary>
public sealed record AttributeValue
{
    internal AttributeValue(DbcNumber? number, string? text) => (Number, Text) = (number, text);

    /// <summary>The number, or the index of a choice.</summary>
    public DbcNumber? Number { get; }

    /// <summary>The text, or the name of a choice.</summary>
    public string? Text { get; }

    /// <summary>The number, also where the file has put it in quotation marks.</summary>
    internal DbcNumber? LooseNumber => Number ?? (DbcNumber.TryParse(Text.AsSpan().Trim(), out var number) ? number : (DbcNumber?)null);

    /// <summary>Makes a text value.</summary>
    public static implicit operator AttributeValue(string text) => new(null, text ?? "");

    /// <summary>Makes a number value.</summary>
    public static implicit operator AttributeValue(DbcNumber number) => new(number, null);

    /// <summary>Makes a number value.</summary>
    public static implicit operator AttributeValue(int number) => new(number, null);

    /// <summary>Makes a number value.</summary>
    public static implicit operator AttributeValue(ushort number) => new(number, null);

    /// <summary>Makes a number value.</summary>
    public static implicit operator AttributeValue(uint number) => new(number, null);

    /// <summary>Makes a number value.</summary>
    public static implicit operator AttributeValue(long number) => new(number, null);

    /// <summary>Makes a number value.</summary>
    public static implicit operator AttributeValue(ulong number) => new(number, null);

    /// <summary>Makes a number value.</summary>
    public static implicit operator AttributeValue(decimal number) => new(number, null);

    /// <summary>Makes a number value.</summary>
    public static implicit operator AttributeValue(float number) => new(number, null);

    /// <summary>Makes a number value.</summary>
    public static implicit operator AttributeValue(double number) => new(number, null);

    /// <summary>Gives the text, or else the number.</summary>
    public override string ToString() => Text ?? Number.ToString()!;
}
