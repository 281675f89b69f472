namespace DbcGate.Compiler;

/// <summary>The kinds of value that several sections of a gateway file share.</summary>
internal static class GatewayValues
{
    /// <summary>Text that <paramref name="problemOf"/> finds no fault with.</summary>
    public static string? Text(this TomlSection section, string key, Func<string, string?> problemOf)
    {
        var text = section.Text(key);
        if (text is not null && problemOf(text) is { } problem)
        {
            section.Error(key, GatewayCode.BadValue, $"'{key}' {problem}");
            return null;
        }

        return text;
    }

    public static HostPort? Address(this TomlSection section, string key, int? defaultPort)
    {
        HostPort? address = null;
        section.Text(key, text => HostPort.TryParse(text, defaultPort, out address, out var problem) ? null : problem);
        return address;
    }

    /// <summary>The path of a file that exists. The value is relative to the gateway file, with either kind of slash.</summary>
    public static string? File(this TomlSection section, string key)
    {
        var given = section.Text(key, text => text.Any(char.IsControl)
            ? "holds a \\ that TOML reads as an escape; write the path with / or in 'single quotes'"
            : null);
        if (given is null)
        {
            return null;
        }

        var path = Path.Combine(Path.GetDirectoryName(section.Position.File) ?? "", given.Replace('\\', '/'));
        if (System.IO.File.Exists(path))
        {
            return path;
        }

        section.Error(key, GatewayCode.UnreadableFile, $"there is no file '{path}'; a relative path starts at the gateway file's folder");
        return null;
    }
}
