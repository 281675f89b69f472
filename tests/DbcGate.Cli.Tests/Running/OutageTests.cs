using System.Diagnostics;
using System.Text.Json.Nodes;
using MQTTnet.Protocol;

namespace DbcGate.Cli.Tests.Running;

public class OutageTests
{
    [Fact]
    public async Task A_broker_killed_and_restarted_during_the_Leaf_drive_ends_with_every_last_value()
    {
        using var scratch = new Scratch();
        using var broker = new Mosquitto();
        var gateway = scratch.Write("leaf.toml", $"dbc = '{RunTests.Leaf[1]}'\n[publish]\nsignal_topics = true\n");
        using var before = await Subscriber.Start(broker.Port);
        var running = Tool.Run(["run", gateway, .. RunTests.Leaf[2..], "--mqtt", broker.Address]);
        await before.Await("car/stats");

        broker.Kill();
        await Task.Delay(2000);
        broker.Start();
        var run = await running;

        // The restarted broker began with nothing, so all that it retains came after the reconnect.
        Assert.Equal(0, run.ExitCode);
        using var after = await Subscriber.Start(broker.Port);
        await after.Client.PublishAsync(new MQTTnet.MqttApplicationMessage { Topic = "end" });
        await after.Await("end");
        var retained = after.Messages.Select(message => (Levels: message.Topic.Split('/'), Message: message))
            .Where(pair => pair.Levels.Length == 3);
        Expected.SameLastValues(RunTests.LeafRecords, retained.Select(pair => new JsonObject
        {
            ["message"] = pair.Levels[1],
            ["signals"] = new JsonObject { [pair.Levels[2]] = JsonNode.Parse(pair.Message.Payload.FirstSpan) },
        }));
        var stats = JsonNode.Parse(await after.Await("car/stats"));
        Assert.Equal(41_602, (int)stats["received"]);
        Assert.Equal(2, (int)stats["connects"]);
        Assert.True((int)stats["lost_offline"] > 0);
        Assert.InRange(run.ErrorLines.Count(line => line.Contains("Trying again")), 1, 3);
    }

    [Fact]
    public async Task Events_from_before_the_broker_started_arrive_at_QoS_1_with_their_own_times()
    {
        using var scratch = new Scratch();
        using var broker = new Mosquitto();
        var gateway = scratch.Write(
            "g.toml", $"dbc = '{Places.Fixture("cases/bit-timing-filled.dbc")}'\n[[message]]\nname = 'Tank'\nevent = true\n");
        using var subscriber = await Subscriber.Start(broker.Port);
        using var relay = new LateRelay(broker.Port);
        var log = scratch.Write("g.log", "(1.000) c 123#01\n(1.001) c 123#02\n(1.002) c 123#02\n(1.003) c 123#01\n");

        var run = await Tool.Run("run", gateway, "--replay", log, "--mqtt", relay.Address);

        Assert.Equal(0, run.ExitCode);
        await subscriber.Await("dbcgate/status", "offline");
        Assert.Equal(
            [(1m, 1), (1.001m, 2), (1.003m, 1)],
            subscriber.Records.Select(record => ((decimal)record["time"], (int)record["signals"]["Level"])));
        Assert.All(
            subscriber.Messages.Where(message => message.Topic == "dbcgate/Tank"),
            message => Assert.Equal(MqttQualityOfServiceLevel.AtLeastOnce, message.QualityOfServiceLevel));
    }

    [Fact]
    public async Task A_killed_gateway_goes_offline_by_its_will()
    {
        using var broker = new Mosquitto();
        using var subscriber = await Subscriber.Start(broker.Port);
        var tool = Path.Combine(AppContext.BaseDirectory, "dbcgate.dll");
        string[] arguments = [tool, "run", Places.Sample("ev.dbc"), "--replay", "-", "--mqtt", broker.Address];
        using var gateway = Process.Start(
            new ProcessStartInfo("dotnet", arguments) { RedirectStandardInput = true, RedirectStandardError = true });
        try
        {
            await gateway.StandardInput.WriteLineAsync("(1.0) can0 100#000000000000");
            await gateway.StandardInput.FlushAsync();
            await subscriber.Await("dbcgate/status", "online");
        }
        finally
        {
            gateway.Kill();
        }

        await subscriber.Await("dbcgate/status", "offline");
        using var later = await Subscriber.Start(broker.Port);
        Assert.Equal("offline", await later.Await("dbcgate/status"));
    }
}
