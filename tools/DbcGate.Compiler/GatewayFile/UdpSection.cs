using DbcGate.Codec;
using DbcGate.Dbc.Tables;

namespace DbcGate.Compiler;

/// <summary>[udp]: where datagrams go, and whether they hold records or undecoded frames.</summary>
internal static class UdpSection
{
    /// <summary>Stores the settings, and returns the target if the file names one.</summary>
    public static HostPort? Read(TomlSection top, TableSettings settings)
    {
        var section = top.SectionOrEmpty("udp");
        var target = section.Address("target", defaultPort: null);
        settings.SetGiven(SettingKey.UdpHost, target?.Host);
        settings.SetGiven(SettingKey.UdpPort, target?.Port);
        settings.SetGiven(SettingKey.UdpRaw, section.Flag("raw"));
        return target;
    }
}
