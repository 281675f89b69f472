using System.Text;
using System.Text.Json.Nodes;
using DbcGate.Cases;

namespace DbcGate.Device.Tests.Vehicle;

public class CommandPropertyTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_frame_is_sent_exactly_when_the_command_is_right(int seed)
    {
        var fuzz = new CommandFuzz(new Random(seed));
        var car = new CommandRig(CaseData.Bytes("CommandTable"));
        var sent = 0;
        for (var i = 0; i < 15_000; i++)
        {
            var (topic, payload) = fuzz.Next();
            car.Rig.Mqtt.Inject(CommandRig.Packet(Encoding.UTF8.GetBytes(topic), payload, false));
            car.Rig.NowMs += 20;
            car.Rig.Gateway.Step();

            var (expected, actual) = (CommandOracle.Frame(topic, payload), (string)car.Sent.ToArray().SingleOrDefault());
            Assert.True(expected == actual, $"{topic} {Encoding.Latin1.GetString(payload)}: expected {expected}, got {actual}");
            var answers = Answers(car);
            var isCommand = topic.Split('/') is ["dbcgate", var level, "set"] && !level.Any(letter => letter is < ' ' or '+' or '#');
            Assert.Equal(
                isCommand ? [(topic[..^3] + "result", expected)] : [],
                answers.Select(answer => (answer.Topic, (string)answer.Json["frame"])));
            sent += car.Sent.Count;
            car.Sent.Clear();
        }

        Assert.InRange(sent, 3000, 10_000);
        Assert.Equal((0, 1), (car.Rig.Counters.Restarts, car.Rig.Mqtt.Opens));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Through_any_faults_only_fresh_right_commands_reach_the_bus_once_each_and_under_the_limit(int seed)
    {
        var random = new Random(seed);
        var fuzz = new CommandFuzz(random);
        var car = new CommandRig(VehicleTables.Compile(VehicleTables.Transmit + "max_per_second = 4\nmax_delay_s = 2\n"));
        var (rig, broker) = (car.Rig, car.Rig.Mqtt);
        Queue<(string Frame, long AtMs)> allowed = [];
        List<byte[]> heldBack = [];
        List<long> sentAtMs = [];
        var (errors, opens) = (new HashSet<string>(), 0);
        for (var step = 0; step < 60_000; step++)
        {
            // A stalled connection moves nothing either way, and then delivers all that the broker wrote meanwhile.
            broker.IsBusy ^= random.Next(broker.IsBusy ? 150 : 400) == 0;
            car.IsBusFull ^= random.Next(car.IsBusFull ? 50 : 1000) == 0;
            rig.BusFaults += random.Next(3000) == 0 ? 1 : 0;
            if (random.Next(2000) == 0)
            {
                broker.Inject(random.Next(2) == 0 ? [0xFF] : CommandRig.Packet("dbcgate/Seat/set"u8.ToArray(), new byte[5000], false));
            }

            if (broker.Opens != opens)
            {
                (opens, heldBack) = (broker.Opens, []);
                allowed.Clear();
            }

            for (var burst = random.Next(100) == 0 ? 30 : random.Next(8) / 7; burst > 0 && rig.Gateway.IsReady; burst--)
            {
                var ((topic, payload), isRetained) = (fuzz.Next(), random.Next(10) == 0);
                heldBack.Add(CommandRig.Packet(Encoding.UTF8.GetBytes(topic), payload, isRetained));
                allowed.Enqueue((isRetained ? null : CommandOracle.Frame(topic, payload), rig.NowMs));
            }

            if (!broker.IsBusy)
            {
                heldBack.ForEach(broker.Inject);
                heldBack.Clear();
            }

            rig.Queue(1282, (byte)step);
            rig.Gateway.Step();
            foreach (string frame in car.Sent)
            {
                // Each frame uses up a command of its own, in order. An empty queue throws.
                while (allowed.Dequeue() is var command && (command.Frame != frame || rig.NowMs - command.AtMs > 2000))
                {
                }

                sentAtMs.Add(rig.NowMs);
            }

            errors.UnionWith(Answers(car).Select(answer => (string)answer.Json["error"]));
            car.Sent.Clear();
            rig.NowMs += 20;
        }

        Assert.InRange(sentAtMs.Count, 500, 4800);
        Assert.All(sentAtMs.Zip(sentAtMs.Skip(4)), pair => Assert.True(pair.Second - pair.First >= 1000));
        Assert.Superset(new HashSet<string> { "late", "rate_limit", "retained", "bus", "not_listed", "bad_json" }, errors);
        Assert.True(opens > 10);
        rig.CheckAccounts();
    }

    private static List<(string Topic, JsonNode Json)> Answers(CommandRig car)
    {
        var answers = car.Rig.Mqtt.Publications.Cast<Publication>()
            .Where(publication => publication.Topic.EndsWith("/result", StringComparison.Ordinal))
            .Select(publication => (publication.Topic, JsonNode.Parse(publication.Payload))).ToList();
        car.Rig.Mqtt.Publications.Clear();
        return answers;
    }
}
