using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using MQTTnet;
using MQTTnet.Protocol;

namespace DbcGate.Cli.Tests.Running;

/// <summary>An MQTT client that keeps all that a loopback broker publishes.</summary>
internal sealed class Subscriber : IDisposable
{
    private readonly ConcurrentQueue<MqttApplicationMessage> _messages = new();

    public IMqttClient Client { get; } = new MqttClientFactory().CreateMqttClient();

    public IEnumerable<MqttApplicationMessage> Messages => _messages;

    public List<JsonNode> Records => [.. _messages.Select(message => message.ConvertPayloadToString())
        .Where(payload => payload.StartsWith("{\"time\":", StringComparison.Ordinal)).Select(payload => JsonNode.Parse(payload))];

    public static async Task<Subscriber> Start(int port)
    {
        var subscriber = new Subscriber();
        subscriber.Client.ApplicationMessageReceivedAsync += received =>
        {
            subscriber._messages.Enqueue(received.ApplicationMessage);
            return Task.CompletedTask;
        };
        await subscriber.Client.ConnectAsync(new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", port).Build());
        await subscriber.Client.SubscribeAsync("#", MqttQualityOfServiceLevel.AtLeastOnce);
        return subscriber;
    }

    /// <summary>Waits for a publication on a topic, with the given payload if there is one, and returns its payload.</summary>
    public async Task<string> Await(string topic, string payload = null)
    {
        for (var polls = 0; polls < 3000; polls++)
        {
            if (_messages.LastOrDefault(one => one.Topic == topic && (payload is null || one.ConvertPayloadToString() == payload))
                is { } found)
            {
                return found.ConvertPayloadToString();
            }

            await Task.Delay(20);
        }

        throw new TimeoutException($"Nothing like '{payload}' came on {topic}.");
    }

    public void Dispose() => Client.Dispose();
}
