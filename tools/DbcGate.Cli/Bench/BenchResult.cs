using DbcGate.Dbc;
using DbcGate.Traces.Formats;

namespace DbcGate.Cli.Bench;

/// <summary>What the bench test found. A fault is told once for each signal, with its first example and a count.</summary>
internal sealed class BenchResult
{
    private readonly OrderedDictionary<(string Kind, string Subject), (string Example, int Count)> _notes = [];

    public List<long> LatenciesUs { get; } = [];

    public int Right { get; private set; }

    public int Wrong { get; private set; }

    public int Missing { get; private set; }

    public int Unexpected { get; private set; }

    public bool Passes => Right > 0 && Wrong + Missing + Unexpected == 0;

    public void Compare(Message message, Probe probe, GatewayRecord record)
    {
        var frame = CandumpWriter.Text(probe.Frame);
        foreach (var (name, value) in probe.Values)
        {
            if (!record.Values.TryGetValue(name, out var published))
            {
                Missing++;
                Note("missing", $"{message.Name}.{name}", $"not in the record for {frame}");
            }
            else if (!published.Agrees(value.Expected))
            {
                Wrong++;
                Note("wrong", $"{message.Name}.{name}", $"{published} in place of {value.Expected} for {frame}");
            }
            else
            {
                Right++;
            }
        }

        foreach (var name in record.Values.Keys.Except(probe.Values.Keys))
        {
            Stray($"{message.Name}.{name}", $"in the record for {frame}, which does not hold it or for which it is not chosen");
        }

        if (record.Source != probe.Source)
        {
            Wrong++;
            Note("wrong", message.Name, $"source {Address(record.Source)} in place of {Address(probe.Source)} for {frame}");
        }

        static string Address(int source) => source < 0 ? "none" : $"{source}";
    }

    public void Miss(Message message, Probe probe)
    {
        Missing += probe.Values.Count;
        Note("missing", message.Name, $"no record for {CandumpWriter.Text(probe.Frame)}");
    }

    public void Stray(string subject, string why)
    {
        Unexpected++;
        Note("unexpected", subject, why);
    }

    public void Unchecked(string subject, string why) => Note("unchecked", subject, why);

    public IEnumerable<string> Lines()
    {
        foreach (var ((kind, subject), (example, count)) in _notes.OrderBy(note => note.Key.Subject, StringComparer.Ordinal))
        {
            yield return Printable.Line($"{kind,-10} {subject}: {example}{(count > 1 ? $" (and {count - 1} more)" : "")}");
        }

        yield return $"Values: {Right} right, {Wrong} wrong, {Missing} missing{(Unexpected > 0 ? $", {Unexpected} unexpected" : "")}.";
        if (LatenciesUs.Order().Select(us => us / 1000.0).ToArray() is { Length: > 0 } ms)
        {
            yield return $"Latency from frame to record: median {ms[ms.Length / 2]:F1} ms, 95% within {ms[ms.Length * 95 / 100]:F1} ms, "
                + $"longest {ms[^1]:F1} ms.";
        }
    }

    private void Note(string kind, string subject, string example) =>
        _notes[(kind, subject)] = _notes.TryGetValue((kind, subject), out var note) ? (note.Example, note.Count + 1) : (example, 1);
}
