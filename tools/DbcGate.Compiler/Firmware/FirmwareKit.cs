namespace DbcGate.Compiler.Firmware;

/// <summary>
/// The device projects and their sources, which this assembly carries laid out as in the checkout.
/// An installed tool thus builds the very projects that the checkout does.
/// </summary>
internal static class FirmwareKit
{
    private const string Prefix = "kit/";

    /// <summary>Builds firmware/<paramref name="project"/> in a temporary folder.</summary>
    public static async Task<DeviceProgram> BuildAsync(string project, PayloadWriter payload, CancellationToken cancellation)
    {
        using var work = new WorkFolder();
        Unpack(work.Root);
        return await DeviceProgram.BuildAsync(work.PathOf($"firmware/{project}/{project}.csproj"), payload, cancellation);
    }

    internal static void Unpack(string folder)
    {
        var assembly = typeof(FirmwareKit).Assembly;
        foreach (var name in assembly.GetManifestResourceNames().Where(name => name.StartsWith(Prefix, StringComparison.Ordinal)))
        {
            // A tool packed on Windows has backslashes in these names.
            var path = Path.Combine(folder, name[Prefix.Length..].Replace('\\', '/'));
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            using var source = assembly.GetManifestResourceStream(name)!;
            using var file = File.Create(path);
            source.CopyTo(file);
        }
    }
}
