using DbcGate.Codec;
using DbcGate.Traces;

namespace DbcGate.Compiler.Emulation;

/// <summary>One frame to replay. <paramref name="Id"/> has the flags of <see cref="FrameId"/>.</summary>
internal sealed record ReplayFrame(long TimeUs, int Id, byte[] Payload, bool IsFd)
{
    /// <summary>Reads to the end, or to one frame past <see cref="Replays.MaxFrames"/>.</summary>
    public static List<ReplayFrame> Read(IFrameSource source)
    {
        List<ReplayFrame> frames = [];
        for (var frame = new Frame(); frames.Count <= Replays.MaxFrames && source.Read(frame);)
        {
            var isFd = frame.IsFd || frame.Length > Frame.MaxClassicLength;
            frames.Add(new ReplayFrame(frame.TimeUs, frame.Id, frame.Payload.ToArray(), isFd));
        }

        return frames;
    }

    /// <summary>The frame as candump writes it.</summary>
    public override string ToString()
    {
        var data = (Id & FrameId.Remote) != 0 ? "R" : (IsFd ? "#0" : "") + Convert.ToHexString(Payload);
        return $"{Frame.IdText(Id)}#{data}";
    }
}
