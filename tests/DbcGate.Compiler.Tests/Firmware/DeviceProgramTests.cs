using DbcGate.Compiler.Emulation;
using DbcGate.Compiler.Firmware;
using DbcGate.Firmware;

namespace DbcGate.Compiler.Tests.Firmware;

public class DeviceProgramTests
{
    [Fact]
    public void Missing_packages_are_one_sentence_that_says_what_to_do()
    {
        var failure = DeviceProgram.Failure("a.csproj",
        [
            "/x/a.csproj : error NU1101: Unable to find package nanoFramework.System.Net. No packages exist with this id",
            "/x/a.csproj : error NU1102: Unable to find package nanoFramework.Device.Can with version (>= 1.3.31)",
            "Build FAILED.",
        ]);

        Assert.Equal(
            "the nanoFramework packages (nanoFramework.Device.Can, nanoFramework.System.Net) cannot be restored: "
                + "add the public feed to your NuGet sources, or set NANO_FEED to a folder that holds them.",
            Assert.IsType<MissingToolException>(failure).Sentence);
    }

    [Fact]
    public void A_compile_error_is_not_taken_for_a_missing_tool_and_so_is_not_skipped()
    {
        var failure = DeviceProgram.Failure(
            "a.csproj", ["Program.cs(3,1): error CS0103: The name 'nanoFramework.X' does not exist", "Build FAILED."]);

        Assert.IsNotType<MissingToolException>(failure);
        Assert.Contains("CS0103", failure.Message);
    }

    [Fact]
    public void The_kit_holds_the_checkouts_own_files()
    {
        using var scratch = new Scratch();

        FirmwareKit.Unpack(scratch.Folder);

        var files = Directory.GetFiles(scratch.Folder, "*", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(scratch.Folder, path)).ToList();
        Assert.All(files,
            file => Assert.Equal(File.ReadAllBytes(Path.Combine(Places.Root, file)), File.ReadAllBytes(scratch.PathOf(file))));
        Assert.Contains(Path.Combine("firmware", "DbcGate.Esp32", "DbcGate.Esp32.csproj"), files);
        Assert.Contains(Path.Combine("shared", "DbcGate.Codec", "Decoder.cs"), files);
        Assert.Contains(Path.Combine("build", "DeviceProgram.props"), files);
    }

    [Fact]
    public void Every_part_of_the_longest_script_has_a_resource_number_of_its_own()
    {
        var ids = Enumerable.Range(0, ScriptWriter.MaxParts).Select(part => PayloadId.Of(ReplayScript.PartName(part)));

        Assert.Distinct(ids.Append(short.MaxValue));
    }
}
