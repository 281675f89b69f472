namespace DbcGate.Tests;

/// <summary>Where tests find their inputs. What is optional skips the test, visibly, when it is absent.</summary>
internal static class Places
{
    public static string Root { get; } = FindRoot();

    public static string Sample(string name) => Path.Combine(Root, "dbc", name);

    public static string Fixture(string name) => Path.Combine(Root, "tests", "Fixtures", name);

    /// <summary>A file or folder of the public test data, which lies beside the checkout.</summary>
    public static string Corpus(string name)
    {
        var corpus = Path.GetFullPath(Path.Combine(Root, "..", "shared", "corpus"));
        Assert.SkipUnless(Directory.Exists(corpus), "The public test data is not beside the checkout.");
        return Path.Combine(corpus, name);
    }

    /// <summary>The full path of an installed program.</summary>
    public static string Program(string name)
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Append("/usr/sbin");
        var found = folders.Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);
        Assert.SkipWhen(found is null, $"{name} is not installed.");
        return found;
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "dbcgate.slnx")))
        {
            folder = folder.Parent;
        }

        return folder.FullName;
    }
}
