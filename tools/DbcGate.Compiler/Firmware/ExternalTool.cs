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

    /// <summary>Runs the program to its end and returns its exit code.</summary>
    /// <param name="arguments">Its arguments.</param>
    /// <param name="folder">Its working folder.</param>
    /// <param name="onLine">Gets both its outputs, a line at a time. With null, it shares this process's terminal.</param>
    /// <param name="cancellation">Ends the program and its children.</param>
    public async Task<int> RunAsync(IEnumerable<string> arguments, string folder, Action<string>? onLine, CancellationToken cancellation)
    {
        using var process = Start(arguments, folder, redirect: onLine is not null);
        try
        {
            if (onLine is not null)
            {
                await PumpAsync(process, onLine, cancellation);
            }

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

    private static async Task PumpAsync(Process process, Action<string> onLine, CancellationToken cancellation)
    {
        var turn = new Lock();
        async Task ReadAsync(StreamReader reader)
        {
            while (await reader.ReadLineAsync(cancellation) is { } line)
            {
                lock (turn)
                {
                    onLine(line);
                }
            }
        }

        process.StandardInput.Close();
        var errors = ReadAsync(process.StandardError);
        await ReadAsync(process.StandardOutput).WaitAsync(cancellation);
        await errors.WaitAsync(cancellation);
    }

    private Process Start(IEnumerable<string> arguments, string folder, bool redirect)
    {
        var start = new ProcessStartInfo(path, arguments) { WorkingDirectory = folder };
        if (redirect)
        {
            start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
            start.StandardOutputEncoding = start.StandardErrorEncoding = Encoding.UTF8;
        }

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
            throw new InputException(
                $"{path}: error: it cannot be started: {new Win32Exception(failure.NativeErrorCode).Message}.", failure);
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
            .FirstOrDefault(File.Exists) ?? throw new MissingToolException($"{name} is missing: {remedy}, or set {variable} to its path.");
        return new ExternalTool(Path.GetFullPath(found));
    }
}
