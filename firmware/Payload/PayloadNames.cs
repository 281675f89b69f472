namespace DbcGate.Firmware;

/// <summary>The entries of a board's payload. All are present; a secret that was not given is empty.</summary>
internal static class PayloadNames
{
    public const string Table = "table";
    public const string DeviceId = "device-id";
    public const string WifiSsid = "wifi-ssid";
    public const string WifiPassword = "wifi-password";
    public const string MqttUser = "mqtt-user";
    public const string MqttPassword = "mqtt-password";

    /// <summary>PEM text, as is the key.</summary>
    public const string MqttCertificate = "mqtt-certificate";

    public const string MqttKey = "mqtt-key";
}
