using DbcGate.Compiler;
using DbcGate.Compiler.Firmware;
using DbcGate.Dbc;

namespace DbcGate.Harness;

/// <summary>Builds an image of each gateway file in dbc/ that names a board, the way `dbcgate image` does.</summary>
internal static class ImageJob
{
    public static async Task RunAsync()
    {
        // An image of an earlier build must not pass for one of this build.
        var folder = Checkout.PathOf("artifacts/images");
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }

        foreach (var path in Directory.GetFiles(Checkout.PathOf("dbc"), "*.toml").Order(StringComparer.Ordinal))
        {
            List<Diagnostic> diagnostics = [];
            var input = GatewayInput.Load(path, diagnostics);
            if (input.Board is null)
            {
                continue;
            }

            var image = new BoardImage(input, Environment.GetEnvironmentVariable);
            var family = image.Setup.Board.Family.ToString().ToLowerInvariant();
            var file = Path.Combine(folder, family, Path.GetFileNameWithoutExtension(path) + ".bin");
            var lines = await image.WriteAsync(file, CancellationToken.None);
            Console.WriteLine($"Wrote {file}");
            foreach (var line in diagnostics.Concat(image.Warnings).Select(diagnostic => diagnostic.ToString()).Concat(lines))
            {
                Console.WriteLine($"  {line}");
            }
        }
    }
}
