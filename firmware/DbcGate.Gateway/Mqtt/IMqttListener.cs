namespace DbcGate.Gateway.Mqtt;

/// <summary>What an <see cref="MqttClient"/> tells its user.</summary>
internal interface IMqttListener
{
    /// <summary>The broker has accepted the login. It remembers nothing of earlier connections.</summary>
    void OnConnected();

    void OnAcknowledged(int packetId);

    /// <summary>A message has come. Its topic starts at byte 2 of <paramref name="body"/>, and its payload fills the rest.</summary>
    void OnMessage(byte[] body, int payloadStart, int end, bool isRetained);
}
