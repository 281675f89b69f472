using System.Text.Json;
using DbcGate.Codec;
using DbcGate.Dbc;
using DbcGate.Dbc.Coding;
using DbcGate.Dbc.Tables;
using DbcGate.Gateway.Transmit;

namespace DbcGate.Compiler.Transmit;

/// <summary>[[poll]]: periodic requests. They are encoded and checked here like commands, so the device holds only their bytes.</summary>
internal sealed class PollSections(Database? database, TablePlan plan)
{
    private const int MostRequests = 128;
    private const int DefaultIntervalMs = 1000;

    private readonly List<Message> _messages = [];
    private readonly TableBytes _requests = new();
    private int _count;
    private double _perSecond;

    /// <summary>Stores the settings, and returns the messages that are sent.</summary>
    public List<Message> Read(TomlSection top)
    {
        var sections = top.Sections("poll");
        foreach (var section in sections)
        {
            ReadOne(section);
        }

        if (_count > MostRequests)
        {
            top.Error(sections[^1].Position, GatewayCode.BadValue,
                $"the [[poll]] entries make {_count} requests, and a gateway takes at most {MostRequests}");
        }
        else if (_perSecond > 1000.0 / Poller.GapMs)
        {
            sections[^1].Warn("interval_ms", GatewayCode.NoEffect,
                $"the [[poll]] entries ask for more than the {1000 / Poller.GapMs} requests a second that a gateway sends, "
                + "so their intervals will stretch");
        }

        if (_count > 0)
        {
            var bytes = new TableBytes();
            bytes.Number(_count);
            bytes.Append(_requests.ToArray());
            plan.Settings.Set(SettingKey.BusMayTransmit, 1);
            plan.Settings.Set(SettingKey.Polls, bytes.ToArray());

            // Any frame can show that the car has woken, so unless the file asks for filters, there are none.
            (top.Value("can")?.Content as TomlSection)
                ?.GetOrAdd("filters", sections[0].Position, () => new TomlValue(false, sections[0].Position));
        }

        return _messages;
    }

    private static TomlText? Name(TomlSection section, string key, string example)
    {
        section.Require(key, $"\"{example}\"");
        return section.Text(key) is { } text ? new TomlText(text, section.PositionOf(key)) : null;
    }

    /// <summary>The values of each request: the one key that holds a list, if any does, gives a request for each of its items.</summary>
    private static List<Dictionary<string, TomlValue>> Expand(TomlSection? values)
    {
        var given = values?.Keys.ToDictionary(key => key, key => values.Value(key)!) ?? [];
        var lists = given.Where(pair => pair.Value.Content is List<TomlValue>).ToList();
        if (lists is [] || lists is [{ Value.Content: List<TomlValue> { Count: > 0 } }])
        {
            return lists is [var (name, list)]
                ? ((List<TomlValue>)list.Content!).ConvertAll(item => new Dictionary<string, TomlValue>(given) { [name] = item })
                : [given];
        }

        values!.Error(lists[^1].Value.Position, GatewayCode.BadValue,
            "only one signal can have a list of values, and that must not be empty");
        return [];
    }

    private static byte[] Json(Dictionary<string, TomlValue> values) => System.Text.Encoding.UTF8.GetBytes(
        "{" + string.Join(',', values.Select(pair =>
            JsonSerializer.Serialize(pair.Key) + ":" + (pair.Value.Content is DbcNumber number ? number.ToString()
                : pair.Value.Content is long or bool or string ? JsonSerializer.Serialize(pair.Value.Content) : "null"))) + "}");

    /// <summary>A J1939 answer is known by its parameter group, whoever sends it to whom.</summary>
    private static int MaskOf(Message response) => !response.IsJ1939 || !response.IsExtended ? int.MaxValue
        : FrameId.Remote | FrameId.Extended | (IdIndex.PgnOf(TableWriter.IdOf(response) | 0xFF00) % 256 == 0 ? 0x3FF0000 : 0x3FFFF00);

    private static string Advice(Objection objection, Message request, Dictionary<string, TomlValue> values) => objection.Error switch
    {
        "unknown_signal" when values.Keys.First(key => request.FindSignal(key) is null) is var key =>
            $": '{key}'{Nearest.Hint(key, request.Signals.Select(signal => signal.Name))}",
        "bad_value" => string.Concat(values
            .Where(pair => pair.Value.Content is string text
                && request.FindSignal(pair.Key)?.Labels.All(label => label.Text != text) == true)
            .Take(1).Select(pair => Nearest.Hint((string)pair.Value.Content!, request[pair.Key].Labels.Select(label => label.Text)))),
        _ => "",
    };

    private void ReadOne(TomlSection section)
    {
        var (requestName, responseName) = (Name(section, "request", "ObdRequest"), Name(section, "response", "ObdResponse"));
        var intervalMs = section.Integer("interval_ms", Poller.GapMs, PublishSection.MaxPeriodMs) ?? DefaultIntervalMs;
        var retryMs = 1000 * (section.Integer("retry_s", 0, PublishSection.MaxPeriodMs / 1000) ?? 0);
        var variants = Expand(section.Section("values"));
        var request = database is null || requestName is null ? null : SendableMessages.Find(section, requestName, database);
        var response = database is null || responseName is null ? null : SendableMessages.Named(section, responseName, database);
        if (request is null || response is null)
        {
            return;
        }

        if (plan.Messages.All(chosen => chosen.Message != response))
        {
            section.Error("response", GatewayCode.NothingChosen,
                $"the answers would not be published; add a [[message]] with name = \"{response.Name}\"");
        }

        var limits = new TableBytes();
        SendableMessages.WriteLimits(limits, request);
        var listed = new ListedMessage(new TableCursor(limits.ToArray(), 0, limits.ToArray().Length));
        var encoder = new CommandEncoder(EncodingWriter.Write([MessagePlan.Of(request)]), usesStartValues: true);
        var reported = new HashSet<string>();
        _messages.Add(request);
        foreach (var values in variants)
        {
            var json = Json(values);
            if (encoder.Encode(listed, new Command(json, 0, json.Length)) is not { } objection)
            {
                Add(encoder.Frame, response, intervalMs, retryMs);
            }
            else if ($"{request.Name} cannot be made: {objection.Reason}{Advice(objection, request, values)}" is var text
                && reported.Add(text))
            {
                var culprit = values.FirstOrDefault(pair => objection.Reason.StartsWith(pair.Key + " ", StringComparison.Ordinal)).Value;
                section.Error(culprit?.Position ?? section.PositionOf("values"), GatewayCode.BadValue, text);
            }
        }
    }

    /// <summary>Writes what <see cref="PollRequest"/> reads.</summary>
    private void Add(Encoder frame, Message response, int intervalMs, int retryMs)
    {
        _count++;
        _perSecond += 1000.0 / intervalMs;
        _requests.Number(frame.Id);
        _requests.Number(frame.IsFd ? 1 : 0);
        _requests.Block(frame.Data.AsSpan(0, frame.Length));
        _requests.Number(TableWriter.IdOf(response) & MaskOf(response));
        _requests.Number(MaskOf(response));
        _requests.Number(intervalMs);
        _requests.Number(retryMs);
    }
}
