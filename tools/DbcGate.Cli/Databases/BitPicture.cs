using DbcGate.Dbc;

namespace DbcGate.Cli.Databases;

/// <summary>
/// Draws a frame as a row for each byte, with each bit named by its signal and its weight. Each multiplex page has its own picture.
/// </summary>
internal sealed class BitPicture(Message message, Dictionary<Signal, string> keys, TextWriter output)
{
    private const string Overlap = "!!";

    private readonly List<Signal> signals = [.. message.Signals.Where(Shows)];

    public static bool Shows(Signal signal) => signal is { Length: >= 1 and <= 64, BytesNeeded: <= Limits.FrameBytes, Unresolved: null };

    public void Write()
    {
        if (signals.Count == 0)
        {
            return;
        }

        var always = signals.FindAll(signal => signal.Conditions.Count == 0);
        var pages = signals.Where(signal => signal.Conditions.Count > 0)
            .OrderBy(signal => message.SignalList.IndexOf(signal.Conditions[0].Switch)).ThenBy(signal => signal.Conditions[0].Ranges[0].Low)
            .GroupBy(signal => string.Join(" and ", signal.Conditions)).ToList();
        output.WriteLine("\nA3 is bit 3 of signal A, worth 2^3. [ ] is the start bit, numbered as on the right. !! is an overlap.");
        var bytes = (int)Math.Min(Limits.FrameBytes, Math.Max(message.Length, signals.Max(signal => signal.BytesNeeded)));
        Draw(pages.Count == 0 ? null : "In every frame", always, Enumerable.Range(0, bytes));
        foreach (var page in pages)
        {
            Draw($"When {page.Key}", [.. always, .. page], page.SelectMany(BitsOf).Select(bit => bit / 8).Distinct().Order());
        }
    }

    private static IEnumerable<int> BitsOf(Signal signal) => Enumerable.Range(0, signal.Length).Select(signal.FrameBit);

    private void Draw(string? title, List<Signal> present, IEnumerable<int> rows)
    {
        var cells = new string?[Limits.FrameBytes * 8];
        foreach (var signal in present)
        {
            foreach (var (weight, bit) in BitsOf(signal).Index())
            {
                cells[bit] = cells[bit] is not null ? $" {Overlap}"
                    : bit == signal.StartBit ? $"[{keys[signal]}{weight}]"
                    : $" {keys[signal]}{weight}";
            }
        }

        var width = keys[message.Signals[^1]].Length + 5;
        output.WriteLine(title is null ? "" : $"\n{Printable.Line(title)}");
        output.WriteLine($"    bit  {Row(bit => $" {bit}")}".TrimEnd());
        foreach (var row in rows)
        {
            var beyond = row >= message.Length ? "  beyond the message" : "";
            output.WriteLine($"byte {row,2}  {Row(bit => cells[(row * 8) + bit] ?? " .")} {(row * 8) + 7,3}..{row * 8}{beyond}");
        }

        string Row(Func<int, string> cell) => string.Concat(Enumerable.Range(0, 8).Reverse().Select(bit => cell(bit).PadRight(width)));
    }
}
