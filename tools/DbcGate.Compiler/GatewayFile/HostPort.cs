using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace DbcGate.Compiler;

/// <summary>A network address as gateway files and flags give it: HOST:PORT, with an IPv6 address in brackets.</summary>
internal sealed record HostPort(string Host, int Port)
{
    /// <summary>
    /// Reads an address; the port may be left out if there is a default. <paramref name="problem"/> continues a sentence
    /// that starts with the name of the key or flag, and never repeats the text, which could hold a password.
    /// </summary>
    public static bool TryParse(
        string text, int? defaultPort, [NotNullWhen(true)] out HostPort? address, [NotNullWhen(false)] out string? problem)
    {
        text = text.Trim();
        int colon = text.LastIndexOf(':');
        bool hasPort = colon > text.LastIndexOf(']');
        var host = hasPort ? text[..colon] : text;
        int? port = !hasPort
            ? defaultPort
            : int.TryParse(text.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out int given) ? given : 0;
        bool bracketed = host is ['[', .., ']'];
        host = bracketed ? host[1..^1] : host;
        var kind = Uri.CheckHostName(host);

        problem = text.Contains('@') ? "must not hold a user or password; give those in DBCGATE_MQTT_USER and DBCGATE_MQTT_PASSWORD"
            : text.Contains("://", StringComparison.Ordinal) ? "must be HOST:PORT, without a scheme such as mqtt://"
            : !bracketed && host.Contains(':') ? "must be HOST:PORT, with an IPv6 address in brackets, as in [::1]:1883"
            : kind == UriHostNameType.Unknown || bracketed != (kind == UriHostNameType.IPv6) || IsBadDottedQuad(host)
                ? "must be HOST:PORT, where HOST is a name or an IP address, as in 192.168.1.10:1883"
            : port is null ? "needs a port: write HOST:PORT"
            : port is < 1 or > 65535 ? "needs a port from 1 to 65535 after the colon"
            : null;
        address = problem is null ? new HostPort(host, port!.Value) : null;
        return problem is null;
    }

    public override string ToString() => Host.Contains(':') ? $"[{Host}]:{Port}" : $"{Host}:{Port}";

    // Resolvers read "192.168.1" as 192.168.0.1, "010" as 8 and "1883" as 0.0.7.91: a slip must not reach another host.
    private static bool IsBadDottedQuad(string host) =>
        host.All(letter => letter == '.' || char.IsAsciiDigit(letter))
        && (host.Split('.') is not { Length: 4 } parts || parts.Any(part => !byte.TryParse(part, out _) || part is ['0', _, ..]));
}
