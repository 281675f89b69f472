namespace DbcGate.Dbc.Tests;

public sealed class FileTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public void A_failed_write_leaves_the_old_file_and_nothing_else()
    {
        var path = scratch.Write("a.dbc", "old");

        Assert.Throws<InputException>(() => WholeFile.Write(path, stream =>
        {
            stream.WriteByte(1);
            throw new IOException("No space left on device");
        }));

        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(scratch.Folder))));
    }

    [Fact]
    public void Writing_through_a_link_changes_its_target()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Links need a privilege on Windows.");
        var target = scratch.Write("a.dbc", "old");
        File.CreateSymbolicLink(scratch.PathOf("link.dbc"), "a.dbc");

        WholeFile.Write(scratch.PathOf("link.dbc"), "new"u8.ToArray());

        Assert.Equal("new", File.ReadAllText(target));
    }

    [Fact]
    public void A_missing_file_and_a_folder_are_told_apart()
    {
        Assert.Contains("no such file", Assert.Throws<InputException>(() => TextFile.Read(scratch.PathOf("none"))).Message);
        Assert.Contains("folder", Assert.Throws<InputException>(() => TextFile.Read(scratch.Folder)).Message);
    }

    [Theory]
    [InlineData("Voltage", null)]
    [InlineData("sepED", "Speed")]
    [InlineData("Cool", "CoolantHeat")]
    public void The_nearest_name_must_be_near(string typed, string? expected) =>
        Assert.Equal(expected, Nearest.Of(typed, ["Speed", "CoolantHeat"]));

    public void Dispose() => scratch.Dispose();
}
