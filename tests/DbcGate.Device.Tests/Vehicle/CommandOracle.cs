using System.Globalization;
using System.Text.Json;

namespace DbcGate.Device.Tests.Vehicle;

/// <summary>What a command to the test database must give, worked out with another JSON parser and none of the gateway's code.</summary>
internal static class CommandOracle
{
    /// <summary>The frame as cansend writes it, or null if none may be sent.</summary>
    public static string Frame(string topic, byte[] payload)
    {
        try
        {
            using var document = JsonDocument.Parse(payload);
            var values = Values(document.RootElement, topic.Split('/').ElementAtOrDefault(1));
            return topic switch
            {
                "dbcgate/Climate/set" when values.Count == 4 =>
                    $"500#{Mode(values["Mode"]) | (Flag(values["Eco"]) << 2) | (Raw(values["Fan"], 1, 0, 5) << 4):X2}"
                    + $"{Raw(values["Temp"], 0.5m, 16, 28):X2}",
                "dbcgate/Seat/set" when values.Count == 2 && Raw(values["Page"], 1, 0, 1) == 1 =>
                    $"00000501#01{(short)Raw(values["Tilt"], 0.1m, -30, 30):X4}",
                "dbcgate/Seat/set" when values.Count == 2 && Raw(values["Height"], 1, 10, 99.6m) is < 100 and var height =>
                    $"00000501#00{height:X2}00",
                _ => null,
            };
        }
        catch (Exception failure)
            when (failure is JsonException or InvalidOperationException or ArgumentException or KeyNotFoundException or OverflowException)
        {
            return null;
        }
    }

    private static Dictionary<string, JsonElement> Values(JsonElement element, string message)
    {
        var members = element.EnumerateObject().ToDictionary(member => member.Name, member => member.Value);
        if (!members.Remove("signals", out var signals))
        {
            return members;
        }

        var isRecord = members.All(member => member.Key == "message" ? member.Value.GetString() == message
            : member.Key is "id" or "time" && member.Value.ValueKind == JsonValueKind.Number);
        return isRecord ? signals.EnumerateObject().ToDictionary(member => member.Name, member => member.Value) : [];
    }

    private static int Mode(JsonElement value) => value.ValueKind != JsonValueKind.String ? Raw(value, 1, 0, 2)
        : new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase) { ["Off"] = 0, ["Heat"] = 1 }[value.GetString().Trim(' ')];

    private static int Flag(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.True => 1,
        JsonValueKind.False => 0,
        _ => Raw(value, 1, 0, 1),
    };

    private static int Raw(JsonElement value, decimal factor, decimal minimum, decimal maximum)
    {
        // The double keeps the sign of what is too small for a decimal. The gateway takes no exponent past 420.
        var isSmallNegative = value.GetDouble() < 0
            || (value.GetRawText()[0] == '-' && value.GetRawText().Split('e', 'E')[0].AsSpan().ContainsAnyInRange('1', '9'));
        var exponent = value.GetRawText().Split('e', 'E').ElementAtOrDefault(1) is { } text
            ? long.Parse(text, CultureInfo.InvariantCulture)
            : 0;
        var number = decimal.Parse(value.GetRawText(), NumberStyles.Float, CultureInfo.InvariantCulture);
        return number < minimum || number > maximum || (isSmallNegative && minimum >= 0) || Math.Abs(exponent) > 420
            ? throw new OverflowException()
            : (int)Math.Round(number / factor, MidpointRounding.AwayFromZero);
    }
}
