using System.Text.Json;

namespace DbcGate.Cli.Bench;

/// <summary>What the bench needs of <c>prefix/stats</c>.</summary>
/// <param name="Known">Frames of chosen messages that the gateway received.</param>
/// <param name="Lost">Those that it counts as lost after that.</param>
/// <param name="Problem">The gateway's own word on why it publishes nothing.</param>
internal sealed record GatewayStats(long Known, long Lost, string? Problem)
{
    public static GatewayStats? Parse(string payload)
    {
        try
        {
            var json = JsonElement.Parse(payload);
            var lost = json.EnumerateObject().Where(field => field.Name.StartsWith("lost_", StringComparison.Ordinal))
                .Sum(field => field.Value.GetInt64());
            return new GatewayStats(Count("received") - Count("unknown") - Count("remote"), lost, json.GetProperty("problem").GetString());

            long Count(string name) => json.GetProperty(name).GetInt64();
        }
        catch (Exception other)
            when (other is JsonException or KeyNotFoundException or InvalidOperationException or FormatException or OverflowException)
        {
            return null;
        }
    }
}
