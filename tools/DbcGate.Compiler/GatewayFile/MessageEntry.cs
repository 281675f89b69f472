using DbcGate.Dbc;

namespace DbcGate.Compiler;

/// <summary>One [[message]] as it is written, before its names are looked up.</summary>
internal sealed class MessageEntry
{
    public MessageEntry(TomlSection section)
    {
        Section = section;
        section.Require("name", "\"Battery*\"");
        Names = section.Texts("name") ?? [];
        Signals = section.Texts("signals");
        var drop = section.Value("exclude")?.Content as bool?;
        Drops = drop ?? false;
        Excluded = (drop is null ? section.Texts("exclude") : null) ?? [];
        IntervalMs = section.Integer("interval_ms", 0, PublishSection.MaxPeriodMs);
        HeartbeatMs = section.Integer("heartbeat_ms", 0, PublishSection.MaxPeriodMs);
        IsEvent = section.Flag("event");
        if (section.Value("deadband")?.Content is TomlSection table)
        {
            Deadbands = [.. table.Keys.Select(key => (new TomlText(key, table.PositionOf(key)), ReadDeadband(table, key) ?? 0))];
        }
        else
        {
            Deadband = ReadDeadband(section, "deadband");
        }

        foreach (var key in ((string[])["name", "signals"]).Where(key => section.Value(key)?.Content is List<TomlValue> { Count: 0 }))
        {
            section.Error(
                key, GatewayCode.BadValue, $"'{key}' is an empty list; name something, or leave messages out with exclude = true");
        }

        if (Drops && section.Keys.FirstOrDefault(key => key is not ("name" or "exclude")) is { } extra)
        {
            section.Error(extra, GatewayCode.BadValue,
                $"exclude = true leaves whole messages out, so '{extra}' cannot go with it; for signals, write exclude = [\"Name\"]");
        }
    }

    public TomlSection Section { get; }

    public IReadOnlyList<TomlText> Names { get; }

    /// <summary>Null where the entry does not choose among the signals.</summary>
    public IReadOnlyList<TomlText>? Signals { get; }

    /// <summary>Whether the entry takes its messages out instead of putting them in.</summary>
    public bool Drops { get; }

    public IReadOnlyList<TomlText> Excluded { get; }

    public int? IntervalMs { get; }

    public int? HeartbeatMs { get; }

    public bool? IsEvent { get; }

    /// <summary>One deadband for all of the entry's signals.</summary>
    public DbcNumber? Deadband { get; }

    public IReadOnlyList<(TomlText Pattern, DbcNumber Size)> Deadbands { get; } = [];

    private static DbcNumber? ReadDeadband(TomlSection section, string key)
    {
        var size = section.Number(key);
        if (size < 0)
        {
            section.Error(key, GatewayCode.BadValue, "a deadband cannot be negative");
        }

        return size;
    }
}
