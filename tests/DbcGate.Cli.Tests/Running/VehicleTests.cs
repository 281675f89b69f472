using System.Text.Json.Nodes;
using MQTTnet;
using MQTTnet.Protocol;

namespace DbcGate.Cli.Tests.Running;

/// <summary>Commands and discovery through a real Mosquitto. The recording is a quiet hour, and each test ends the run.</summary>
public sealed class VehicleTests : IDisposable
{
    private const string Topic = "car/ClimateRequest/set";

    private readonly Scratch _scratch = new();
    private readonly CancellationTokenSource _stop = new();

    [Fact]
    public async Task Only_a_live_listed_and_right_command_reaches_the_bus()
    {
        using var broker = new Mosquitto();
        using var client = await Subscriber.Start(broker.Port);
        await Give(client, Topic, 1, "Defrost", retain: true);
        await Give(client, Topic, 2, "Defrost");

        var running = Run(broker, "[transmit]\nmessages = ['ClimateRequest']\nmax_delay_s = 60\n");
        await client.Await("car/status", "online");
        await Give(client, Topic, 3, "Heat");
        await Give(client, Topic, 4, "Boil");
        await client.Client.PublishStringAsync(Topic, "", MqttQualityOfServiceLevel.AtLeastOnce, retain: true);
        await Give(client, "car/Drive/set", 5, "Heat");
        await client.Await("car/Drive/result");
        await _stop.CancelAsync();
        var run = await running;

        var answers = client.Messages.Where(message => message.Topic.EndsWith("/result", StringComparison.Ordinal))
            .Select(message => JsonNode.Parse(message.Payload.FirstSpan));
        Assert.Equal(
            ["1 retained", "3 500#312B", "4 bad_value", " bad_json", "5 not_listed"],
            answers.Select(answer => $"{answer["id"]} {answer["error"]}{answer["frame"]}"));
        Assert.EndsWith("500#312B", Assert.Single(run.ErrorLines, line => line.Contains('#')));
        await client.Await("car/status", "offline");
        Assert.Equal(
            """{"sent":1,"refused":4,"unanswered":0}""", JsonNode.Parse(await client.Await("car/stats"))["commands"].ToJsonString());
    }

    [Fact]
    public async Task A_restarted_broker_gets_the_discovery_again_and_passes_commands_again()
    {
        const string Config = "homeassistant/sensor/dbcgate_car/Battery-StateOfCharge/config";
        using var broker = new Mosquitto();
        using var before = await Subscriber.Start(broker.Port);
        var running = Run(
            broker, "[transmit]\nmessages = ['ClimateRequest']\nmax_delay_s = 60\n[home_assistant]\nsignals = 'StateOfCharge'\n");
        await before.Await(Config);

        broker.Kill();
        broker.Start();
        using var after = await Subscriber.Start(broker.Port);
        var config = JsonNode.Parse(await after.Await(Config));
        await Give(after, Topic, 1, "Cool");
        var answer = await after.Await("car/ClimateRequest/result");
        await after.Client.PublishStringAsync("homeassistant/status", "online");
        var isAnnouncedAgain = SpinWait.SpinUntil(
            () => after.Messages.Count(message => message.Topic == Config) == 2, TimeSpan.FromMinutes(1));
        await _stop.CancelAsync();
        await running;

        Assert.Equal("battery car/Battery car/status", $"{config["dev_cla"]} {config["stat_t"]} {config["avty_t"]}");
        Assert.Equal("""{"ok":true,"frame":"500#322B","id":1}""", answer);
        Assert.True(isAnnouncedAgain);
    }

    public void Dispose()
    {
        _stop.Cancel();
        _stop.Dispose();
        _scratch.Dispose();
    }

    /// <summary>At QoS 1, so that the broker has the command before the test goes on.</summary>
    private static Task<MqttClientPublishResult> Give(Subscriber client, string topic, int id, string mode, bool retain = false) =>
        client.Client.PublishStringAsync(
            topic,
            $$$"""{"id":{{{id}}},"signals":{"Mode":"{{{mode}}}","Fan":3,"TargetTemp":21.5}}""",
            MqttQualityOfServiceLevel.AtLeastOnce,
            retain);

    private Task<Tool> Run(Mosquitto broker, string sections)
    {
        var gateway = _scratch.Write("car.toml", $"dbc = '{Places.Sample("ev.dbc")}'\n{sections}");
        var log = _scratch.Write("car.log", "(1.0) c 100#000000000000\n(3601.0) c 100#000000000000\n");
        return Tool.RunWith("", _stop.Token, "run", gateway, "--replay", log, "--mqtt", broker.Address, "--prefix", "car");
    }
}
