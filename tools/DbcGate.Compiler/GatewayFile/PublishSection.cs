using DbcGate.Codec;
using DbcGate.Dbc.Tables;

namespace DbcGate.Compiler;

/// <summary>[publish]: the policy for every message, and what a record holds.</summary>
internal sealed record PublishSection(int? IntervalMs, int? HeartbeatMs, bool Labels, bool Units, bool Clamp)
{
    /// <summary>One day.</summary>
    public const int MaxPeriodMs = 86_400_000;

    public static PublishSection Read(TomlSection top, TableSettings settings)
    {
        var section = top.SectionOrEmpty("publish");
        settings.SetGiven(SettingKey.Prefix, section.Text("prefix", TopicPrefix.Problem));
        settings.SetGiven(SettingKey.EveryFrame, section.Flag("every_frame"));
        settings.SetGiven(SettingKey.J1939Senders, section.Integer("j1939_senders", 1, 254));
        settings.SetGiven(SettingKey.EventQueue, section.Integer("event_queue", 1, 10_000));
        settings.SetGiven(SettingKey.SignalTopics, section.Flag("signal_topics"));
        settings.SetGiven(SettingKey.StatsSeconds, section.Integer("stats_s", 0, MaxPeriodMs / 1000));
        return new PublishSection(
            section.Integer("interval_ms", 0, MaxPeriodMs),
            section.Integer("heartbeat_ms", 0, MaxPeriodMs),
            section.Flag("labels") ?? false,
            section.Flag("units") ?? false,
            section.Flag("clamp") ?? false);
    }
}
