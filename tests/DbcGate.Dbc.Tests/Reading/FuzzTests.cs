using System.Text.Json;
using DbcGate.Dbc.Reports;

namespace DbcGate.Dbc.Tests;

/// <summary>Damages a file that has every kind of statement. DBCGATE_FUZZ sets the number of rounds, for a longer run.</summary>
public class FuzzTests
{
    private static readonly string[] Splinters =
    [
        "\"", "\\", "\\\"", ";", ":", ",", "|", "@", "(", ")", "[", "]", "-", "\n", "\r", "\n\n", " ", "//", "/*", "*/", "\0", "é", " M",
        " m", " m1M",
        "0", "64", "65", "4294967295", "18446744073709551616", "1e999999999", "1e-399", "0x", ".", "BO_ ", "SG_ ", "CM_ ", "BU_", "NS_",
        "Page", "Row",
    ];

    [Fact]
    public void A_damaged_file_is_read_checked_formatted_and_saved_without_a_wrong_signal()
    {
        var rounds = int.TryParse(Environment.GetEnvironmentVariable("DBCGATE_FUZZ"), out var wanted) ? wanted : 600;
        for (var seed = 0; seed < rounds; seed++)
        {
            var text = Damaged(Given.Everything, new Random(seed));
            var failure = Record.Exception(() => Exercise(text, sort: seed % 2 == 1));
            Assert.True(failure is null or InputException { Diagnostics: [{ Code: Codes.NotDbc }] }, $"Seed {seed}: {failure}\n{text}");
        }
    }

    [Fact]
    public void Random_bytes_are_no_DBC()
    {
        var random = new Random(1);
        for (var length = 0; length < 300; length++)
        {
            var bytes = new byte[length];
            random.NextBytes(bytes);
            Assert.Throws<InputException>(() => Database.Load(bytes));
        }
    }

    private static void Exercise(string text, bool sort)
    {
        var database = Database.Parse(text);
        Assert.All(database.Check(new CheckOptions { Style = true }), found => Assert.DoesNotContain('\n', found.ToString()));
        Assert.All(database.Messages.SelectMany(message => message.Signals).Where(signal => signal.IsUsable), signal => Assert.True(
            signal is { Length: >= 1 and <= 64, BytesNeeded: <= 64 } && signal.Conditions.All(condition => condition.Switch.IsUsable)));

        using var json = new MemoryStream();
        JsonExport.Write(database, json);
        Assert.Equal(database.Messages.Count, JsonElement.Parse(json.ToArray()).GetProperty("messages").GetArrayLength());

        var formatted = Given.Formatted(text, sort);
        Assert.Equal(formatted, Given.Formatted(formatted, sort));
        Assert.Equal("", string.Join('\n', Given.Changes(database, Database.Parse(formatted))));
        Assert.Equal(Decoding(database), Decoding(Database.Parse(database.ToDbc())));
    }

    private static IEnumerable<string> Decoding(Database database) =>
        from message in database.Messages
        from signal in message.Signals
        where signal.IsUsable && message.Signals.Count(other => other.Name == signal.Name) == 1
        select $"{message.Key} {message} {signal} {signal.StartBit} {signal.Format} {signal.ValueKind} "
            + string.Join(' ', signal.Conditions);

    private static string Damaged(string text, Random random)
    {
        for (var count = random.Next(1, 9); count > 0; count--)
        {
            // The messages, and what else decides how they decode, get most of the damage.
            var at = Math.Clamp(random.Next(
                3) switch
            { 0 => random.Next(900), 1 => text.Length - random.Next(200), _ => random.Next(text.Length) }, 0, text.Length);
            var lines = text.Split('\n').ToList();
            var line = random.Next(lines.Count);
            text = random.Next(6) switch
            {
                0 or 1 => text.Insert(at, Splinters[random.Next(Splinters.Length)]),
                2 => text.Remove(at, Math.Min(text.Length - at, random.Next(1, 12))),
                3 => text.Remove(at, Math.Min(text.Length - at, 1)).Insert(at, Splinters[random.Next(Splinters.Length)]),
                4 => string.Join('\n', lines.Where((_, index) => index != line)),
                _ => string.Join('\n', [.. lines[..line], lines[random.Next(lines.Count)], .. lines[line..]]),
            };
        }

        return text;
    }
}
