namespace DbcGate.Harness;

/// <summary>The source tree that this program was built in.</summary>
internal static class Checkout
{
    private static readonly string s_root = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static string PathOf(string relative) => Path.GetFullPath(relative, s_root);

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "nf.proj")) ? folder.FullName : FindRoot(folder.Parent);
}
