using DbcGate.Compiler.Emulation;
using DbcGate.Traces;

namespace DbcGate.Harness;

/// <summary>The source tree that this program was built in.</summary>
internal static class Checkout
{
    private static readonly string s_root = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static string PathOf(string relative) => Path.GetFullPath(relative, s_root);

    /// <summary>The frames of a recording, which must be undamaged.</summary>
    public static List<ReplayFrame> Frames(string relative)
    {
        using var source = Recording.Open(PathOf(relative), problem => throw new InvalidDataException(problem.ToString()));
        return ReplayFrame.Read(source);
    }

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "nf.proj")) ? folder.FullName : FindRoot(folder.Parent);
}
