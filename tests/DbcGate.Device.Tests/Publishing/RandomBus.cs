using System.Globalization;
using System.Text;
using DbcGate.Cases;
using DbcGate.Codec;
using DbcGate.Dbc;
using DbcGate.Dbc.Tables;

namespace DbcGate.Device.Tests.Publishing;

/// <summary>A made-up database with every kind of message, and traffic for it that repeats itself often enough to matter.</summary>
internal sealed class RandomBus
{
    private const int J1939Id = 0x18FF0000;

    private readonly Random _random;
    private readonly byte[][] _payloads;

    public RandomBus(int seed)
    {
        CarriesFd = seed % 2 == 0;
        _random = new Random(seed);
        var dbc = new StringBuilder();
        var ranges = new StringBuilder();
        for (var index = 0; index < 6; index++)
        {
            AddMessage(dbc, ranges, index);
        }

        var plan = Plans.Of($"{dbc}BA_DEF_ \"ProtocolType\" STRING ;\nBA_ \"ProtocolType\" \"J1939\";\n{ranges}")
            .With(SettingKey.J1939Senders, 2);
        Plan = plan with { Messages = [.. plan.Messages.Select(Choose)] };
        _payloads = [.. Plan.Messages.Select(message => new byte[message.Message.Length])];
    }

    public TablePlan Plan { get; }

    /// <summary>Every other seed gives a classic bus, whose frames reach the policy as words alone, long messages cut short.</summary>
    public bool CarriesFd { get; }

    /// <summary>Whether some frames are cut short, and J1939 messages have more senders than are tracked.</summary>
    public bool IsUnruly { get; init; }

    public (MessagePlan Plan, int Id, byte[] Payload) NextFrame()
    {
        var index = _random.Next(_payloads.Length);
        var (plan, payload) = (Plan.Messages[index], _payloads[index]);
        payload[0] = _random.Next(2) == 0 ? (byte)(_random.Next(4) | (_random.Next(2) << 4)) : payload[0];
        if (_random.Next(4) == 0)
        {
            payload[_random.Next(1, payload.Length)] = _random.GetItems<byte>([0, 1, 0x80, 0xFF], 1)[0];
        }

        var id = TableWriter.IdOf(plan.Message) + (plan.Message.IsExtended ? _random.Next(IsUnruly ? 4 : 2) : 0);
        var length = CarriesFd ? payload.Length : Math.Min(payload.Length, 8);
        return (plan, id, payload[..(IsUnruly && _random.Next(6) == 0 ? _random.Next(length) : length)]);
    }

    private MessagePlan Choose(MessagePlan plan) => plan with
    {
        Signals = [.. plan.Signals.Where((signal, index) => index == plan.Signals.Count - 1 || _random.Next(6) > 0)],
        IntervalMs = _random.GetItems([0, 30, 100, 100], 1)[0],
    };

    /// <summary>The low and the high half of byte 0 are switches: none, one, nested, or two side by side.</summary>
    private void AddMessage(StringBuilder dbc, StringBuilder ranges, int index)
    {
        var id = _random.Next(3) == 0 ? 0x80000000L + J1939Id + (index << 8) : index;
        var length = _random.GetItems([4, 8, 8, 24], 1)[0];
        var kind = _random.Next(5);
        dbc.Append(CultureInfo.InvariantCulture, $"BO_ {id} M{index}: {length} A\n");
        dbc.Append(kind == 0 ? "" : " SG_ Low M : 0|4@1+ (1,0) [0|0] \"\" B\n");
        dbc.Append(kind < 3 ? "" : $" SG_ High {(kind == 3 ? "m1M" : "M")} : 4|4@1+ (1,0) [0|0] \"\" B\n");
        ranges.Append(kind == 3 ? $"SG_MUL_VAL_ {id} High Low 1-2;\n" : "");
        for (var signal = _random.Next(1, 7); signal > 0; signal--)
        {
            var bits = Math.Min(_random.GetItems([1, 3, 5, 8, 12, 20, 40], 1)[0], 8 * (length - 1));
            var first = _random.Next(8, (8 * length) - bits + 1);
            var isMotorola = _random.Next(2) == 0;
            var page = kind == 0 ? -1 : _random.Next(-1, 3);
            var scale = _random.GetItems(["1,0", "1,0", "0.25,-40", "-3,0.5"], 1)[0];
            var layout = $"{(isMotorola ? first ^ 7 : first)}|{bits}@{(isMotorola ? 0 : 1)}{(_random.Next(3) == 0 ? '-' : '+')}";
            dbc.Append(CultureInfo.InvariantCulture, $" SG_ S{signal} {(page < 0 ? "" : $"m{page}")} : {layout} ({scale}) [0|0] \"\" B\n");
            if (page >= 0 && kind >= 2)
            {
                var owner = kind >= 3 && _random.Next(2) == 0 ? "High" : "Low";
                ranges.Append(CultureInfo.InvariantCulture, $"SG_MUL_VAL_ {id} S{signal} {owner} {page}-{page + _random.Next(2)};\n");
            }
        }
    }
}
