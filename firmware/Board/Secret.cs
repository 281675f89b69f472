using System.Text;

namespace DbcGate.Firmware;

/// <summary>What the environment held when the image was built.</summary>
internal static class Secret
{
    /// <summary>The text under one of <see cref="PayloadNames"/>, or null if none was given.</summary>
    public static string? Text(string name)
    {
        byte[] bytes = Payload.Bytes(name);
        return bytes.Length == 0 ? null : Encoding.UTF8.GetString(bytes, 0, bytes.Length);
    }
}
