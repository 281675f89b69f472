using DbcGate.Codec;
using DbcGate.Gateway.Can;
using DbcGate.Gateway.Mqtt;
using DbcGate.Gateway.Policy;
using DbcGate.Gateway.Records;
using DbcGate.Gateway.Transmit;

namespace DbcGate.Gateway.Publishing;

/// <summary>The JSON on <c>prefix/stats</c>, which docs/records.md describes. It is written straight into the outbox.</summary>
internal sealed class StatsReport(
    Table table, Topics topics, IPlatform platform, ICanBus bus, Counters counters, Slots? slots, RecordText? records)
{
    /// <summary>The most that the report takes. The list of stale messages is cut to fit.</summary>
    private const int PayloadSize = 1400;
    private const int LongestProblem = 300;
    private const int MissedCycles = 10;

    /// <summary>For a message whose DBC gives no cycle time.</summary>
    private const int StaleWithoutCycleMs = 10_000;

    /// <summary>The loop's own delays must not make a fast message stale.</summary>
    private const int StaleAtSoonestMs = 250;

    private readonly byte[] _topic = topics.Stats;
    private readonly int _checksum = table.Checksum;
    private readonly Layout? _layout = slots is null ? null : table.Layout;
    private long _receivedBefore;
    private long _unknownBefore;
    private long _emptyBefore;

    /// <summary>The last exception that restarted the loop, until it has been reported.</summary>
    public string? Fault { get; set; }

    public CommandGate? Commands { get; set; }

    public Poller? Poller { get; set; }

    public int LargestPacket => MqttPacket.PublishSize(_topic.Length, PayloadSize);

    public static void AddField(ByteWriter json, string name, long value)
    {
        json.Add(",\"");
        json.Add(name);
        json.Add("\":");
        json.AddNumber(value);
    }

    /// <summary>False if the outbox has no room now.</summary>
    public bool Publish(MqttClient client, int waiting, long uptimeMs, long busMs)
    {
        MqttOutbox json = client.Outbox;
        if (!json.MakeRoom(LargestPacket))
        {
            return false;
        }

        // The payload is always over 127 bytes, so the header is as long as that of the largest one.
        int header = json.Count;
        int start = json.Count += LargestPacket - PayloadSize;
        json.Add("{\"table\":\"");
        json.AddHex(_checksum, 8);
        json.Add('"');
        AddField(json, "uptime_s", uptimeMs / 1000);
        AddField(json, "free_memory", platform.FreeMemory);
        AddField(json, "connects", client.Connects);
        AddFrames(json, waiting);
        AddBus(json);
        Commands?.AddStats(json);
        Poller?.AddStats(json);
        AddProblem(json, start + PayloadSize - 48);
        AddStale(json, start + PayloadSize - 24, busMs);
        json.Add('}');

        int end = json.Count;
        json.Count = header;
        MqttPacket.AddPublishHeader(json, _topic, 0, _topic.Length, end - start, 0, true);
        System.Array.Copy(json.Bytes, start, json.Bytes, json.Count, end - start);
        json.Count += end - start;
        return true;
    }

    private void AddFrames(ByteWriter json, int waiting)
    {
        AddField(json, "received", counters.Received);
        AddField(json, "published", counters.Published);
        AddField(json, "unchanged", counters.Unchanged);
        AddField(json, "superseded", counters.Superseded);
        AddField(json, "unknown", counters.Unknown);
        AddField(json, "remote", counters.Remote);
        AddField(json, "empty", counters.Empty);
        AddField(json, "waiting", waiting);
        AddField(json, "lost_offline", counters.LostOffline);
        AddField(json, "lost_busy", counters.LostBusy);
        AddField(json, "lost_udp", counters.LostUdp);
        AddField(json, "lost_events", counters.LostEvents);
        AddField(json, "lost_fault", counters.LostFault);
        AddField(json, "republished", counters.Republished);
        AddField(json, "restarts", counters.Restarts);
        json.Add(",\"last_unknown_id\":");
        int id = counters.LastUnknownId;
        if (id < 0)
        {
            json.Add("null");
            return;
        }

        json.Add('"');
        json.AddFrameId(id);
        json.Add('"');
    }

    private void AddBus(ByteWriter json)
    {
        BusHealth health = bus.Health;
        json.Add(",\"bus\":{\"state\":\"");
        json.Add(health.State switch
        {
            BusState.Active => "active",
            BusState.Warning => "warning",
            BusState.Passive => "passive",
            BusState.BusOff => "bus-off",
            BusState.Absent => "absent",
            _ => "unknown",
        });
        json.Add('"');
        AddField(json, "overflows", health.Overflows);
        AddField(json, "error_passives", health.ErrorPassives);
        AddField(json, "bus_offs", health.BusOffs);
        AddField(json, "errors", health.BusErrors);
        AddField(json, "restarts", health.Restarts);
        AddField(json, "withdrawals", health.Withdrawals);
        AddField(json, "receive_errors", health.ReceiveErrors);
        AddField(json, "transmit_errors", health.TransmitErrors);
        json.Add('}');
    }

    /// <summary>Says why nothing is published, judging by what came since the last report.</summary>
    private void AddProblem(ByteWriter json, int limit)
    {
        long received = counters.Received - _receivedBefore;
        long unknown = counters.Unknown + counters.Remote - _unknownBefore;
        long empty = counters.Empty - _emptyBefore;
        string? problem = bus.Health.Problem ?? Fault ?? (
            counters.Received == 0 ? "No frame has arrived. Check the wiring, the termination and the bit rate, "
                + "and that the bus is awake and carries the chosen messages."
            : received == 0 ? "No frame has arrived since the last report. The bus may be asleep."
            : received == unknown
                ? "Frames arrive, but none is a chosen message. Check that the DBC is for this bus; last_unknown_id is one of them."
            : received == unknown + empty
                ? "Chosen messages arrive, but too short for their signals or with other pages than the chosen ones."
            : null);
        _receivedBefore += received;
        _unknownBefore += unknown;
        _emptyBefore += empty;
        Fault = null;
        json.Add(",\"problem\":");
        if (problem is null)
        {
            json.Add("null");
            return;
        }

        byte[] text = Utf8.ToBytes(problem);
        for (int length = LongestProblem; json.Count + JsonString.Size(text) > limit && length > 0; length /= 2)
        {
            text = Utf8.ToBytes(problem.Substring(0, length < problem.Length ? length : problem.Length));
        }

        json.AddQuoted(text);
    }

    private void AddStale(ByteWriter json, int limit, long busMs)
    {
        int count = 0;
        json.Add(",\"stale\":[");
        for (int message = 0, first = json.Count; _layout is not null && message < _layout.MessageCount; message++)
        {
            if (IsStale(_layout, slots!, message, busMs))
            {
                count++;
                int start = records!.NameStart(message);
                int size = records.NameEnd(message) - start;
                if (json.Count + size < limit)
                {
                    json.Add(json.Count == first ? "" : ",");
                    json.Add(records.Text, start, size);
                }
            }
        }

        json.Add(']');
        AddField(json, "stale_count", count);
    }

    /// <summary>A message is stale if it has arrived, and has now missed ten cycles.</summary>
    private static bool IsStale(Layout layout, Slots slots, int message, long busMs)
    {
        long seenMs = slots.LaneSeenMs[message];
        for (int lane = slots.SecondLaneOf(message); lane < slots.LaneCount && slots.LaneMessages[lane] == message; lane++)
        {
            seenMs = slots.LaneSeenMs[lane] > seenMs ? slots.LaneSeenMs[lane] : seenMs;
        }

        long cycleMs = layout.CyclesMs[message];
        long allowedMs = cycleMs > 0 ? MissedCycles * cycleMs : StaleWithoutCycleMs;
        bool isSporadic = cycleMs == 0 && (layout.MessageFlags[message] & TableFormat.Event) != 0;
        return seenMs >= 0 && !isSporadic && slots.States[message] != SlotState.Pending
            && busMs - seenMs > (allowedMs > StaleAtSoonestMs ? allowedMs : StaleAtSoonestMs);
    }
}
