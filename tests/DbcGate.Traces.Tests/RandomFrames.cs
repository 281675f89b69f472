using DbcGate.Codec;

namespace DbcGate.Traces.Tests;

internal static class RandomFrames
{
    /// <summary>Frames of every kind, with rising times.</summary>
    public static List<Frame> Make(int seed, int count, bool withFd = true)
    {
        var random = new Random(seed);
        var timeUs = 1_700_000_000_000_000;
        return [.. Enumerable.Range(0, count).Select(_ =>
        {
            var frame = new Frame { TimeUs = timeUs += random.Next(1, 5000) };
            var id = random.Next(2) == 0 ? random.Next(0x800) : random.Next(FrameId.Mask + 1) | FrameId.Extended;
            var kind = random.Next(withFd ? 8 : 5);
            frame.SetData(id, kind > 4 ? Frame.FdLength(random.Next(16)) : random.Next(9), kind > 4, kind > 5 ? Frame.BitRateSwitch : 0);
            random.NextBytes(frame.Payload);
            if (kind == 0)
            {
                frame.SetRemote(id, frame.Length);
            }

            return frame;
        })];
    }
}
