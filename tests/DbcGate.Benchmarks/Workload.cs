using DbcGate.Traces;

namespace DbcGate.Benchmarks;

/// <summary>
/// A drive with its DBC, and a DBC to parse: public test data where it lies beside the checkout, else the bundled sample.
/// </summary>
internal sealed record Workload(string Dbc, string Trace, string LargeDbc)
{
    public List<Frame> Frames { get; } = Read(Trace);

    /// <summary>The note for a ratio's target, which is set for the public data only.</summary>
    public string Target(int times) => LargeDbc == Dbc ? "" : $" (target: {times}x)";

    public static Workload Of(string checkout)
    {
        return Directory.Exists(Corpus(""))
            ? new(Corpus("dbc/leaf/EV-can_ZE1.dbc"), Corpus("recordings/leaf-drive.log"), Corpus("dbc/opendbc/ford_lincoln_base_pt.dbc"))
            : new(Sample("ev.dbc"), Sample("ev.log"), Sample("ev.dbc"));

        string Corpus(string name) => Path.GetFullPath(Path.Combine(checkout, "../shared/corpus", name));

        string Sample(string name) => Path.Combine(checkout, "dbc", name);
    }

    private static List<Frame> Read(string path)
    {
        using var recording = Recording.Open(path, problem => throw new InvalidDataException(problem.ToString()));
        List<Frame> frames = [];
        for (var frame = new Frame(); recording.Read(frame);)
        {
            frames.Add(frame.Copy());
        }

        return frames;
    }
}
