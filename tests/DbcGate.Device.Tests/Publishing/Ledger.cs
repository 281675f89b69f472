using System.Text.Json.Nodes;
using DbcGate.Cases;
using DbcGate.Dbc;
using DbcGate.Dbc.Tables;
using DbcGate.Device.Tests.Decoding;

namespace DbcGate.Device.Tests.Publishing;

/// <summary>The last value of every signal twice: as the bus had it, by the reference decoder, and as a subscriber holds it.</summary>
internal sealed class Ledger
{
    private readonly SortedDictionary<string, DbcNumber> _onBus = new(StringComparer.Ordinal);
    private readonly SortedDictionary<string, DbcNumber> _held = new(StringComparer.Ordinal);

    /// <summary>Notes a frame, and returns its record as <see cref="Deliver"/> would; null if it has none.</summary>
    public string Hear(MessagePlan plan, int id, byte[] payload, long timeUs) =>
        Note(
            _onBus, plan.Message.Name, plan.Message.IsJ1939 ? id & 0xFF : null, timeUs,
            Reference.Values(payload, plan.Signals.Select(signal => signal.Signal)));

    public string Deliver(Publication publication)
    {
        var record = JsonNode.Parse(publication.Payload);
        Assert.Equal($"dbcgate/{record["message"]}", publication.Topic);
        var values = record["signals"].AsObject().ToDictionary(pair => pair.Key, pair => DbcNumber.Parse(pair.Value.ToJsonString()));
        return Note(_held, (string)record["message"], (int?)record["source"], (long)((decimal)record["time"] * 1_000_000), values);
    }

    public void AssertSubscriberIsRight() => Assert.Equal(_onBus, _held);

    public void ForgetBus() => _onBus.Clear();

    /// <summary>The subscriber may also hold values from before <see cref="ForgetBus"/>.</summary>
    public void AssertSubscriberHoldsTheBus() => Assert.Empty(_onBus.Except(_held));

    private static string Note(
        SortedDictionary<string, DbcNumber> last, string message, int? source, long timeUs, Dictionary<string, DbcNumber> values)
    {
        foreach (var (signal, value) in values)
        {
            last[$"{message}/{source}/{signal}"] = value;
        }

        return values.Count == 0
            ? null
            : $"{timeUs} {message}/{source} {string.Join(' ', values.OrderBy(pair => pair.Key, StringComparer.Ordinal))}";
    }
}
