namespace DbcGate.Codec;

/// <summary>
/// The keys of a table's settings. Stored tables hold these numbers, so a number is never given another meaning.
/// A setting that is absent has the default named here.
/// </summary>
internal static class SettingKey
{
    /// <summary>Text, "dbcgate".</summary>
    public const int Prefix = 1;

    /// <summary>Number, 0: 1 turns the publish policy off.</summary>
    public const int EveryFrame = 2;

    /// <summary>Number, 4: how many senders of each J1939 message are tracked by themselves.</summary>
    public const int J1939Senders = 3;

    /// <summary>Number, 64: how many events wait for the broker.</summary>
    public const int EventQueue = 4;

    /// <summary>Number, 0: 1 adds a retained topic for each signal.</summary>
    public const int SignalTopics = 5;

    /// <summary>Number, 10: seconds between two publications of the counters; 0 for none.</summary>
    public const int StatsSeconds = 6;

    /// <summary>Text, none.</summary>
    public const int MqttHost = 10;

    /// <summary>Number; always set together with the host.</summary>
    public const int MqttPort = 11;

    /// <summary>Text, "dbcgate-{device}".</summary>
    public const int MqttClientId = 12;

    /// <summary>Text, none.</summary>
    public const int MqttUser = 13;

    /// <summary>Number, 15.</summary>
    public const int MqttKeepAliveSeconds = 14;

    /// <summary>Number, 0: 1 for TLS.</summary>
    public const int MqttTls = 15;

    /// <summary>Text, none: the PEM certificate of a private authority.</summary>
    public const int MqttCaCertificate = 16;

    /// <summary>Text, none.</summary>
    public const int UdpHost = 20;

    /// <summary>Number; always set together with the host.</summary>
    public const int UdpPort = 21;

    /// <summary>Number, 0: 1 forwards frames undecoded, in cannelloni's format.</summary>
    public const int UdpRaw = 22;

    // 30 to 39: transmit and discovery.

    // 40 to 79: the board and its bus.
}
