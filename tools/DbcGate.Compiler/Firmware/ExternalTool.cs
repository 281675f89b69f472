using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using DbcGate.Dbc;

namespace DbcGate.Compiler.Firmware;

/// <summary>An installed program that dbcgate drives.</summary>
internal sealed class ExternalTool(string path)
{
    public static ExternalTool Dotnet() => Find("dotnet", "DOTNET_HOST_PATH", "install the .NET 10 SDK");

    public static ExternalTool NanoClr() => Find("nanoclr", "NANOCLR", "install the emulator with 'dotnet tool install -g nanoclr'");

    public static ExternalTool Nanoff() => Find("nanoff", "NANOFF", "install the flasher with 'dotnet tool install -g nanoff'");

    /// <summary>Runs the program to its end and returns its exit code. <paramref name="onLine"/> gets both its outputs, a line at a time.</summary>
    public async Task<int> RunAsync(IEnumerable<string> arguments, string folder, Action<string> onLine, CancellationToken cancellation)
    {
        using var process = Start(arguments, folder);
        var turn = new Lock();
        async Task PumpAsync(StreamReader reader)
        {
            while (await reader.ReadLineAsync(cancellation) is { } line)
            {
                lock (turn)
                {
                    onLine(line);
                }
            }
        }

        try
        {
            process.StandardInput.Close();
            var errors = PumpAsync(process.StandardError);
            await PumpAsync(process.StandardOutput).WaitAsync(cancellation);
            await errors;
            await process.WaitForExitAsync(cancellation);
            return process.ExitCode;
        }
        finally
        {
            if (!process.HasExited)
            {
                process.Kill(entireProcessTree: true);
                await process.WaitForExitAsync(CancellationToken.None);
            }
        }
    }

    private Process Start(IEnumerable<string> arguments, string folder)
    {
        var start = new ProcessStartInfo(path, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };

        // MSBuild turns the environment into properties and logs them; no child needs the secrets.
        foreach (var name in start.Environment.Keys.Where(name => name.StartsWith("DBCGATE_", StringComparison.Ordinal)).ToList())
        {
            start.Environment.Remove(name);
        }

        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception failure)
        {
            throw new InputException($"{path}: error: it cannot be started: {new Win32Exception(failure.NativeErrorCode).Message}.", failure);
        }
    }

    private static ExternalTool Find(string name, string variable, string remedy)
    {
        if (Environment.GetEnvironmentVariable(variable) is { Length: > 0 } given)
        {
            return File.Exists(given)
                ? new ExternalTool(Path.GetFullPath(given))
                : throw new MissingToolException($"{variable} names '{given}', which is not a file: correct it, or unset it and {remedy}.");
        }

        // A shell that was open while a .NET tool was installed does not have the tools' folder on its path yet.
        var found = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .Append(Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".dotnet", "tools"))
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? name + ".exe" : name))
            .FirstOrDefault(File.Exists);
        return new ExternalTool(Path.GetFullPath(found ?? throw new MissingToolException($"{name} is missing: {remedy}, or set {variable} to its path.")));
    }
}
