using System.Text;

namespace DbcGate.Device.Tests.Vehicle;

/// <summary>Commands that are right, nearly right, or damaged.</summary>
internal sealed class CommandFuzz(Random random)
{
    private static readonly string[] Oddities =
    [
        "{", "}", "[", "]", ",", ":", "\"", "\\", "\\u", "\\ud800", "\\u0046", " ", "\n", "\0",
        "-", "+", ".", "e", "E-", "0", "9", "null", "true", "é",
        "\"Fan\":1,", "\"Page\":1,", "\"Height\":50,", "\"Force\":1,", "/", "#", "/set", "/**/",
    ];

    public (string Topic, byte[] Payload) Next()
    {
        var (message, members) = random.Next(7) switch
        {
            0 => ("Brakes", new[] { "\"Force\":1" }),
            1 => ("Seat", ["\"Page\":0", $"\"Height\":{Number(9, 101)}"]),
            2 => ("Seat", ["\"Page\":1", $"\"Tilt\":{Number(-33, 33)}"]),
            _ => ("Climate",
            [
                $"\"Mode\":{Pick("0", "2", "3", "\"Heat\"", "\"off\"", "\"Invalid\"")}",
                $"\"Eco\":{Pick("0", "1", "true", "false")}",
                $"\"Fan\":{Number(0, 6)}", $"\"Temp\":{Number(15, 29)}",
            ]),
        };
        random.Shuffle(members);
        var json = $"{{{string.Join(Pick(",", " ,\r\n"), members.Skip(random.Next(12) == 0 ? 1 : 0))}}}";
        json = random.Next(5) == 0 ? $"{{\"message\":\"{message}\",\"id\":1,\"signals\":{json}}}" : json;
        var payload = Encoding.UTF8.GetBytes(random.Next(2) == 0 ? json : Damage(json));
        if (payload.Length > 0 && random.Next(20) == 0)
        {
            payload[random.Next(payload.Length)] = (byte)random.Next(256);
        }

        return (random.Next(8) == 0 ? "d" + Damage($"bcgate/{message}/set") : $"dbcgate/{message}/set", payload);
    }

    private string Damage(string text)
    {
        var at = random.Next(text.Length + 1);
        var count = random.Next(Math.Min(12, text.Length - at) + 1);
        var damaged = random.Next(6) switch
        {
            0 => text[..at],
            1 => text.Remove(at, count),
            2 => text.Insert(at, text.Substring(at, count)),
            _ => text.Insert(at, Pick(Oddities)),
        };
        return random.Next(4) == 0 ? Damage(damaged) : damaged;
    }

    private string Number(int low, int high) => Pick(
        $"{random.Next(low, high + 1)}",
        $"{random.Next(low, high)}.{random.Next(100):D2}",
        $"{random.Next(10 * low, 10 * high)}e-1");

    private string Pick(params string[] choices) => choices[random.Next(choices.Length)];
}
