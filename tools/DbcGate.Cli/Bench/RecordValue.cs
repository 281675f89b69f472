using System.Globalization;
using System.Text.Json;
using DbcGate.Dbc;

namespace DbcGate.Cli.Bench;

/// <summary>A signal's value in a record: the digits of a number, <c>null</c>, or a label.</summary>
internal sealed record RecordValue(string Text, bool IsLabel)
{
    public static RecordValue Of(JsonElement json) =>
        json.ValueKind == JsonValueKind.String ? new(json.GetString()!, IsLabel: true) : new(json.GetRawText(), IsLabel: false);

    public static RecordValue Parse(string json) => json.StartsWith('"') ? Of(JsonElement.Parse(json)) : new(json, IsLabel: false);

    public double ToDouble() => !IsLabel && double.TryParse(Text, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;

    /// <summary>Board and PC run one decoder, so numbers must be equal to the last digit; only their spelling may differ.</summary>
    public bool Agrees(RecordValue other) =>
        this == other
        || (!IsLabel && !other.IsLabel
            && DbcNumber.TryParse(Text, out var left) && DbcNumber.TryParse(other.Text, out var right) && left == right);

    public override string ToString() => IsLabel ? $"\"{Printable.Excerpt(Text)}\"" : Printable.Excerpt(Text);
}
