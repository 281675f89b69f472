using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;

namespace DbcGate.Cli.Tests.Running;

public class RunTests
{
    private static readonly string[] Sample = ["run", Places.Sample("ev.dbc"), "--replay", Places.Sample("ev.log"), "--fast"];

    internal static string[] Leaf =>
        ["run", Places.Corpus("dbc/leaf/EV-can_ZE1.dbc"), "--replay", Places.Corpus("recordings/leaf-drive.log"), "--prefix", "car"];

    internal static List<JsonNode> LeafRecords => Expected.Read(Places.Corpus("recordings/leaf-drive.expected.jsonl"));

    [Fact]
    public async Task The_embedded_broker_receives_what_decode_prints()
    {
        var decoded = await Tool.Run("decode", Sample[1], Sample[3]);

        var run = await Tool.Run([.. Sample, "--every-frame", "--prefix", "my car"]);

        Assert.Equal(0, run.ExitCode);
        Assert.Equal("my car/status online", run.Lines[0]);
        Assert.Equal("my car/status offline", run.Lines[^1]);
        Expected.SameRecords([.. decoded.Lines.Select(line => JsonNode.Parse(line))], Printed(run));
        Assert.Equal(
            decoded.Lines.Select(line => (decimal)JsonNode.Parse(line)["time"]), Printed(run).Select(record => (decimal)record["time"]));
        Assert.All(run.Lines.Where(line => line.Contains("\"Battery\"")), line => Assert.StartsWith("my car/Battery {", line));
    }

    [Fact]
    public async Task The_stats_name_the_table_as_compile_does()
    {
        using var scratch = new Scratch();
        var checksum = (await Tool.Run("compile", Sample[1], "-o", scratch.Folder)).Out.Split("checksum ")[1][..8];

        var run = await Tool.Run([.. Sample, "--prefix", "other"]);

        Assert.Contains($"other/stats {{\"table\":\"{checksum}\"", run.Out);
    }

    [Fact]
    public async Task The_default_policy_publishes_less_and_keeps_every_last_value()
    {
        var all = Printed(await Tool.Run([.. Sample, "--every-frame"]));

        var few = Printed(await Tool.Run(Sample));

        Assert.InRange(few.Count, 50, all.Count / 2);
        Expected.SameLastValues(all, few);
    }

    [Fact]
    public async Task Mosquitto_and_UDP_deliver_every_record_of_the_Leaf_drive()
    {
        var expected = LeafRecords;
        using var broker = new Mosquitto();
        using var subscriber = await Subscriber.Start(broker.Port);
        using var udp = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        udp.Client.ReceiveBufferSize = 16 << 20;
        udp.Client.ReceiveTimeout = 60_000;
        var receiving = Task.Factory.StartNew(
            () => Receive(udp, expected.Count), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

        var run = await Tool.Run(
            [.. Leaf, "--fast", "--every-frame", "--mqtt", broker.Address, "--udp", udp.Client.LocalEndPoint.ToString()]);

        Assert.Equal(0, run.ExitCode);
        await subscriber.Await("car/status", "offline");
        Assert.Equal(41_002, subscriber.Records.Count);
        Expected.SameRecords(expected, subscriber.Records);
        var datagrams = await receiving;
        Assert.All(datagrams, datagram => Assert.InRange(datagram.Length, 1, 1472));
        Assert.InRange(datagrams.Count, 1, expected.Count / 4);
        Expected.SameRecords(
            expected,
            datagrams.SelectMany(datagram => Encoding.UTF8.GetString(datagram).Split('\n')[..^1]).Select(line => JsonNode.Parse(line)));
    }

    [Fact]
    public async Task The_default_policy_ends_the_Leaf_drive_with_every_last_value()
    {
        var records = Printed(await Tool.Run([.. Leaf, "--fast"]));

        Assert.InRange(records.Count, 3000, 8000);
        Expected.SameLastValues(LeafRecords, records);
    }

    [Fact]
    public async Task A_pause_in_the_recording_lets_a_waiting_change_out_and_a_step_back_loses_nothing()
    {
        const string Log = "(10.00) c 123#01\n(10.01) c 123#02\n(900000.0) c 123#03\n(5.0) c 123#04\n";

        var run = await Tool.RunWith(
            Log, CancellationToken.None, "run", Places.Fixture("cases/bit-timing-filled.dbc"), "--replay", "-", "--fast");

        Assert.Equal(
            [(10m, 1), (10.01m, 2), (900000m, 3), (5m, 4)],
            Printed(run).Select(record => ((decimal)record["time"], (int)record["signals"]["Level"])));
    }

    [Fact]
    public async Task An_unreachable_broker_gives_one_message()
    {
        var address = $"127.0.0.1:{Mosquitto.FreePort()}";

        var run = await Tool.Run([.. Sample, "--mqtt", address]);

        Assert.Equal(1, run.ExitCode);
        Assert.StartsWith($"{address}: error DBC290: cannot use this MQTT broker: connection refused", Assert.Single(run.ErrorLines));
    }

    [Theory]
    [InlineData("absent.dbc", "ev.log", "absent.dbc")]
    [InlineData("ev.dbc", "absent.log", "absent.log")]
    [InlineData("ev.log", "ev.log", "DBC")]
    public async Task A_missing_or_wrong_file_gives_one_message(string input, string trace, string part)
    {
        var run = await Tool.Run("run", Places.Sample(input), "--replay", Places.Sample(trace));

        Assert.Equal(1, run.ExitCode);
        Assert.Contains(part, Assert.Single(run.ErrorLines));
    }

    [Fact]
    public async Task A_bad_line_is_named_and_the_rest_is_published()
    {
        var run = await Tool.RunWith(
            "(1.0) c 123#01\n(1.5) c 123#0Z\n(2.0) c 123#03\n", CancellationToken.None,
            "run", Places.Fixture("cases/bit-timing-filled.dbc"), "--replay", "-", "--fast");

        Assert.Equal(0, run.ExitCode);
        Assert.Single(run.ErrorLines, line => line.StartsWith("<stdin>(2", StringComparison.Ordinal));
        Assert.Equal(2, Printed(run).Count);
    }

    [Theory]
    [InlineData("--prefix", "a/#")]
    [InlineData("--mqtt", "host:99999")]
    [InlineData("--udp", "127.0.0.1")]
    [InlineData("--slcan", "COM1")]
    public async Task A_bad_option_is_bad_usage(string option, string value)
    {
        var run = await Tool.Run([.. Sample, option, value]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(option, Assert.Single(run.ErrorLines));
    }

    [Fact]
    public async Task The_demo_needs_no_file_and_ends_by_itself()
    {
        var run = await Tool.Run("demo");

        Assert.Equal(0, run.ExitCode);
        Assert.Contains(Printed(run), record => (string)record["message"] == "Drive" && (string)record["signals"]["Gear"] == "Drive");
        Assert.DoesNotContain("lost", run.Error);
    }

    private static List<JsonNode> Printed(Tool run) =>
        [.. run.Lines.Where(line => line.Contains(" {\"time\":")).Select(line => JsonNode.Parse(line[line.IndexOf('{')..]))];

    private static List<byte[]> Receive(UdpClient udp, int lines)
    {
        List<byte[]> datagrams = [];
        for (IPEndPoint sender = null; lines > 0; lines -= datagrams[^1].Count((byte)'\n'))
        {
            datagrams.Add(udp.Receive(ref sender));
        }

        return datagrams;
    }
}
