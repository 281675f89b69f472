using System.Text;

namespace DbcGate.Compiler;

/// <summary>The rules for the start of every topic, and for the client identifier. A broker drops a client that breaks them.</summary>
internal static class TopicPrefix
{
    public const int MaxBytes = 128;

    /// <summary>What is wrong, to follow the name of the key or flag; null for a good prefix.</summary>
    public static string? Problem(string prefix) =>
        prefix.AsSpan().ContainsAny('+', '#') ? "cannot hold + or #, which are MQTT's wildcards"
        : prefix.StartsWith('$') ? "cannot start with $, which brokers keep for themselves"
        : prefix.EndsWith('/') ? "must not end with /, because one is added before the message name"
        : NameProblem(prefix);

    /// <summary>The same for any text that goes into an MQTT packet and may hold <c>{device}</c>.</summary>
    public static string? NameProblem(string text) =>
        string.IsNullOrWhiteSpace(text) ? "cannot be empty"
        : text.EnumerateRunes().Any(IsForbidden) ? "cannot hold control characters"
        : text.Replace("{device}", "").AsSpan().ContainsAny('{', '}') ? "can hold braces only as {device}"
        : Encoding.UTF8.GetByteCount(text) > MaxBytes ? $"must be at most {MaxBytes} bytes long"
        : null;

    private static bool IsForbidden(Rune letter) =>
        Rune.IsControl(letter) || letter.Value is >= 0xFDD0 and <= 0xFDEF || (letter.Value & 0xFFFE) == 0xFFFE;
}
