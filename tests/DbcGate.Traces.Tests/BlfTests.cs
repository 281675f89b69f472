using System.IO.Compression;
using DbcGate.Codec;
using DbcGate.Traces.Formats;

namespace DbcGate.Traces.Tests;

public class BlfTests
{
    private const long StartUs = 1_700_000_000_000_000;

    private static readonly List<Frame> Frames = RandomFrames.Make(seed: 2, 200);
    private static readonly string[] Texts = [.. Frames.Select(CandumpWriter.Text)];

    [Theory]
    [InlineData(1)]
    [InlineData(61)]
    [InlineData(100_000)]
    public void Objects_may_cross_containers_of_any_size(int containerSize)
    {
        var played = Played.Of(Write(containerSize));

        Assert.Equal(Texts, played.Texts);
        Assert.Equal(Frames.Select(frame => frame.TimeUs), played.Times);
        Assert.Empty(played.Problems);
    }

    [Fact]
    public void A_file_cut_anywhere_gives_the_frames_before_the_cut_and_one_warning()
    {
        var file = Write(4000);
        var before = 0;
        for (var length = 144; length < file.Length - 4; length += 13)
        {
            var played = Played.Of(file[..length]);

            Assert.Equal(Texts[..played.Frames.Count], played.Texts);
            Assert.Equal(TraceProblem.CutOff, Assert.Single(played.Problems).Code);
            Assert.True(played.Frames.Count >= before);
            before = played.Frames.Count;
        }

        Assert.InRange(before, 195, 200);
    }

    [Fact]
    public void A_damaged_container_costs_only_its_own_frames()
    {
        var file = Write(2000);
        file[file.Length / 2] ^= 0x55;

        var played = Played.Of(file);

        Assert.Equal(TraceProblem.Damaged, Assert.Single(played.Problems).Code);
        Assert.InRange(played.Frames.Count, 200 - (2000 / 48) - 2, 199);
        Assert.Equal(Texts.Where(played.Texts.Contains), played.Texts);
    }

    private static byte[] Write(int containerSize)
    {
        using var file = new MemoryStream();
        using var writer = new BinaryWriter(file);
        writer.Write([.. "LOGG"u8, 144, .. new byte[35]]);
        Array.ForEach([2023, 11, 2, 14, 22, 13, 20, 0], part => writer.Write((short)part));
        writer.Write(new byte[88]);
        foreach (var chunk in Frames.SelectMany(Object).Chunk(containerSize))
        {
            using var packed = new MemoryStream();
            using (var zlib = new ZLibStream(packed, CompressionLevel.Optimal, leaveOpen: true))
            {
                zlib.Write(chunk);
            }

            writer.Write([.. "LOBJ"u8, 16, 0, 1, 0]);
            Array.ForEach([32 + (int)packed.Length, 10, 2, 0, chunk.Length, 0], writer.Write);
            writer.Write([.. packed.ToArray(), .. new byte[packed.Length % 4]]);
        }

        file.Position = 16;
        writer.Write(file.Length);
        return file.ToArray();
    }

    private static byte[] Object(Frame frame)
    {
        var id = BitConverter.GetBytes((frame.Id & FrameId.Mask) | (frame.IsExtended ? int.MinValue : 0));
        byte[] body = frame.IsFd
            ? [1, (byte)Frame.FdCode(frame.Length), (byte)frame.Length, 0, .. id, 0, 0, 0, 0, 0, (byte)(0x10 | (frame.FdFlags << 5)),
                .. new byte[26], .. frame.Payload]
            : [1, 0, (byte)(frame.IsRemote ? 0x80 : 0), (byte)(frame.IsRemote ? frame.RequestedLength : frame.Length), .. id,
                .. frame.Data[..8]];
        byte[] time = BitConverter.GetBytes((frame.TimeUs - StartUs) * 1000);
        return [.. "LOBJ"u8, 32, 0, 1, 0, (byte)(32 + body.Length), 0, 0, 0, (byte)(frame.IsFd ? 101 : 1), 0, 0, 0, 2, .. new byte[7],
            .. time, .. body, .. new byte[body.Length % 4]];
    }
}
