using System.Globalization;
using DbcGate.Codec;

namespace DbcGate.Dbc;

/// <summary>
/// A value to encode. Numbers convert to it as physical values, and text as a number if it reads as one, else as a label.
/// </summary>
public readonly struct SignalInput
{
    internal SignalInput(string text, ValueForm form)
    {
        Text = text;
        Form = form;
    }

    internal string? Text { get; }

    internal ValueForm Form { get; }

    /// <summary>A physical value.</summary>
    public static implicit operator SignalInput(int value) => (DbcNumber)value;

    /// <summary>A physical value.</summary>
    public static implicit operator SignalInput(ushort value) => (DbcNumber)value;

    /// <summary>A physical value.</summary>
    public static implicit operator SignalInput(uint value) => (DbcNumber)value;

    /// <summary>A physical value.</summary>
    public static implicit operator SignalInput(long value) => (DbcNumber)value;

    /// <summary>A physical value.</summary>
    public static implicit operator SignalInput(ulong value) => (DbcNumber)value;

    /// <summary>A physical value.</summary>
    public static implicit operator SignalInput(decimal value) => (DbcNumber)value;

    /// <summary>A physical value, taken as the shortest decimal that gives this float.</summary>
    public static implicit operator SignalInput(float value) => new(value.ToString("R", CultureInfo.InvariantCulture), ValueForm.Number);

    /// <summary>A physical value, taken as the shortest decimal that gives this double, so 0.1 is one tenth.</summary>
    public static implicit operator SignalInput(double value) => new(value.ToString("R", CultureInfo.InvariantCulture), ValueForm.Number);

    /// <summary>A physical value.</summary>
    public static implicit operator SignalInput(DbcNumber value) => new(value.ToString(), ValueForm.Number);

    /// <summary>A physical value if the text reads as one, else a label.</summary>
    public static implicit operator SignalInput(string text) => new(text, ValueForm.NumberOrLabel);

    /// <summary>A value before scaling; for a float, its number and not its bits.</summary>
    public static SignalInput Raw(DbcNumber value) => new(value.ToString(), ValueForm.Raw);

    /// <summary>A label, even one that looks like a number.</summary>
    public static SignalInput Label(string text) => new(text, ValueForm.Label);

    /// <summary>Gives the value's text.</summary>
    public override string ToString() => Text ?? "";
}
