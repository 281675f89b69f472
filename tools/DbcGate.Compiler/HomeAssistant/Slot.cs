using System.Text;
using DbcGate.Codec;
using DbcGate.Gateway.Discovery;

namespace DbcGate.Compiler.HomeAssistant;

/// <summary>
/// The slots of a <see cref="DiscoveryText"/>. In a text, a control character stands for the slot of its number; users' text
/// has none once it is <see cref="Escaped"/>. A slot's text can use only lower slots.
/// </summary>
internal static class Slot
{
    public const char Prefix = (char)DiscoveryText.PrefixSlot;
    public const char Device = (char)DiscoveryText.DeviceSlot;
    public const char PrefixAsId = (char)DiscoveryText.PrefixAsIdSlot;
    public const char SignalId = (char)3;
    public const char SignalKey = (char)4;
    public const char Details = (char)5;
    public const char Template = (char)6;
    public const char MessageId = (char)7;
    public const char MessageLevel = (char)8;
    public const char Name = (char)9;
    public const char Component = (char)10;
    public const char Node = (char)11;
    public const char Topic = (char)DiscoveryText.TopicSlot;
    public const char Payload = (char)DiscoveryText.PayloadSlot;

    /// <summary>The text as it stands inside a JSON string.</summary>
    public static string Escaped(string text)
    {
        var bytes = Encoding.UTF8.GetBytes(text);
        var quoted = new byte[JsonString.Size(bytes)];
        JsonString.Write(bytes, quoted, 0);
        return Encoding.UTF8.GetString(quoted.AsSpan(1..^1));
    }

    /// <summary>The text as a Jinja string inside a JSON string.</summary>
    public static string Literal(string text) =>
        Escaped($"'{text.Replace("\\", "\\\\").Replace("'", "\\'").Replace("\n", "\\n").Replace("\r", "\\r")}'");

    public static string AsId(string name) => Encoding.UTF8.GetString(DiscoveryText.AsId(Encoding.UTF8.GetBytes(name)));
}
