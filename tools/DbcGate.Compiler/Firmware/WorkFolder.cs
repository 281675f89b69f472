namespace DbcGate.Compiler.Firmware;

/// <summary>A temporary folder that only this user can read. It may hold secrets, so it goes away with its job.</summary>
internal sealed class WorkFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("dbcgate-").FullName;

    public string PathOf(string name) => Path.GetFullPath(name, Root);

    public void Dispose()
    {
        try
        {
            Directory.Delete(Root, recursive: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // On Windows a virus scanner or MSBuild may still hold a file; that must not hide the job's own result.
        }
    }
}
