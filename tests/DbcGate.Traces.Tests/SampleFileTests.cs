namespace DbcGate.Traces.Tests;

public class SampleFileTests
{
    public static TheoryData<string> Cases =>
        [.. Directory.GetFiles(Places.Fixture("cases"), "*.frames").Select(Path.GetFileNameWithoutExtension)];

    [Theory]
    [MemberData(nameof(Cases))]
    public void An_irregular_case_gives_its_frames(string name) => AssertFrames(Places.Fixture($"cases/{name}"));

    [Fact]
    public void Every_public_recording_gives_its_frames()
    {
        var files = Directory.GetFiles(Places.Corpus("traces"), "*.frames");

        Assert.NotEmpty(files);
        Assert.All(files, file => AssertFrames(file[..^".frames".Length]));
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Random_damage_is_reported_or_harmless_but_never_a_crash(string name)
    {
        var original = File.ReadAllBytes(Places.Fixture($"cases/{name}"));
        var random = new Random(7);
        for (var round = 0; round < 500; round++)
        {
            var bytes = original[..(random.Next(3) == 0 ? random.Next(original.Length) : original.Length)];
            for (var hits = random.Next(4); hits > 0 && bytes.Length > 0; hits--)
            {
                bytes[random.Next(bytes.Length)] = random.Next(2) == 0 ? (byte)random.Next(256) : "09F #.,-\n"u8[random.Next(9)];
            }

            var failure = Record.Exception(() => Assert.All(
                Played.Of(bytes).Frames, frame => Assert.True(frame is { TimeUs: >= 0, Id: >= 0, Length: >= 0 and <= 64 })));
            Assert.True(failure is null or Dbc.InputException, $"{Convert.ToHexString(bytes)}: {failure}");
        }
    }

    private static void AssertFrames(string path)
    {
        var played = Played.Of(File.ReadAllBytes(path));

        Assert.Equal(File.ReadAllLines(path + ".frames"), played.Plain);
        Assert.Empty(played.Problems);
    }
}
