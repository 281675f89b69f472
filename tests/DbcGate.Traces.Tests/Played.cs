using System.Text;
using DbcGate.Traces.Formats;

namespace DbcGate.Traces.Tests;

/// <summary>All that came of reading a recording to its end.</summary>
internal sealed record Played(List<Frame> Frames, List<TraceProblem> Problems, string Format, long ErrorFrames)
{
    /// <summary>As candump writes them, without time and channel.</summary>
    public string[] Texts => [.. Frames.Select(CandumpWriter.Text)];

    /// <summary>As the .frames files have them: no CAN FD flags, and no length for a remote frame.</summary>
    public string[] Plain =>
        [.. Frames.Select(
            frame => $"{Frame.IdText(frame.Id)}#{(frame.IsRemote ? "R" : frame.IsFd ? "#" : "")}{Convert.ToHexString(frame.Payload)}")];

    public long[] Times => [.. Frames.Select(frame => frame.TimeUs)];

    public static Played Of(string text) => Of(Encoding.UTF8.GetBytes(text));

    public static Played Of(byte[] bytes)
    {
        var (frames, problems) = (new List<Frame>(), new List<TraceProblem>());
        using var recording = Recording.Open(new MemoryStream(bytes), "trace", problems.Add);
        for (var frame = new Frame(); recording.Read(frame);)
        {
            frames.Add(frame.Copy());
        }

        return new Played(frames, problems, recording.Format, recording.ErrorFrames);
    }

    public static Frame FrameOf(string text) => Of(text).Frames.Single();
}
