using System.Globalization;
using DbcGate.Cases;
using DbcGate.Codec;
using DbcGate.Gateway;

namespace DbcGate.Device.Tests.Publishing;

public class PolicyPropertyTests
{
    private const int Seeds = 150;

    [Fact]
    public void With_the_policy_off_the_records_are_those_of_the_reference_decoder()
    {
        for (var seed = 0; seed < Seeds; seed++)
        {
            var bus = new RandomBus(seed) { IsUnruly = true };
            var (rig, ledger, delivered) = Start(bus, bus.Plan.With(SettingKey.EveryFrame, 1).Bytes());

            var heard = Play(bus, rig, ledger, new Random(seed), 200);

            Assert.True(rig.Gateway.Finish());
            Assert.Equal(heard, delivered);
        }
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(true, true)]
    public void Each_record_is_a_real_frame_and_a_quiet_bus_leaves_every_last_value_right(bool isUnruly, bool isHurried)
    {
        for (var seed = 0; seed < Seeds; seed++)
        {
            var random = new Random(seed);
            var bus = new RandomBus(seed) { IsUnruly = isUnruly };
            var (rig, ledger, delivered) = Start(bus, bus.Plan.Bytes());
            HashSet<string> heard = [];
            for (var burst = 0; burst < 6; burst++)
            {
                heard.UnionWith(Play(bus, rig, ledger, random, random.Next(1, 150), isHurried));
                rig.CheckAccounts();
                for (var waits = 0; waits < 100 && rig.Gateway.NextDueMs != long.MaxValue; waits++)
                {
                    rig.RunUntil(Math.Max(rig.NowMs, rig.Gateway.NextDueMs) + 50);
                }

                rig.Gateway.Service();
                ledger.AssertSubscriberIsRight();
                Assert.Equal(0, rig.Gateway.Waiting);
            }

            Assert.Subset(heard, delivered.ToHashSet());
            Assert.Equal(delivered.Count, rig.Counters.Published);
            Assert.Equal(0, rig.Counters.Lost + rig.Counters.Restarts);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void No_page_is_published_more_often_than_its_interval_allows(bool isHurried)
    {
        for (var seed = 0; seed < Seeds; seed++)
        {
            var bus = new RandomBus(seed);
            var (rig, ledger, delivered) = Start(bus, bus.Plan.Bytes());

            Play(bus, rig, ledger, new Random(seed), 600, isHurried);

            // A page is told by its switches, so only messages that show all of theirs can be judged.
            foreach (var plan in bus.Plan.Messages.Where(plan => plan.IntervalMs > 0))
            {
                var switches = plan.Message.Signals.Where(signal => signal.IsSwitch).Select(signal => signal.Name).ToList();
                var pages = delivered.Select(record => record.Split(' ', 3))
                    .Where(parts => parts[1].StartsWith(plan.Message.Name, StringComparison.Ordinal))
                    .CountBy(parts => parts[1] + string.Concat(parts[2].Split(']').Where(value => switches.Any(value.Contains))));
                var most = switches.All(name => plan.Signals.Any(signal => signal.Signal.Name == name))
                    ? (rig.NowMs / plan.IntervalMs) + 1
                    : long.MaxValue;
                Assert.All(pages, page => Assert.InRange(page.Value, 1, most));
            }
        }
    }

    [Fact]
    public void With_time_for_one_record_a_step_no_message_starves()
    {
        for (var seed = 0; seed < 30; seed++)
        {
            var bus = new RandomBus(seed);
            var (rig, ledger, delivered) = Start(bus, bus.Plan.Bytes());
            HashSet<string> heard = [];
            rig.SpareRecords = 1;
            for (var step = 0; step < 2500; step++, rig.NowMs += 10)
            {
                if (step == 500)
                {
                    heard.Clear();
                    delivered.Clear();
                }

                for (var i = 0; i < 4; i++)
                {
                    var (plan, id, payload) = bus.NextFrame();
                    rig.Queue(id, payload);
                    heard.UnionWith(ledger.Hear(plan, id, payload, rig.TimeUs) is { } record ? [record.Split(' ')[1]] : []);
                }

                rig.Gateway.Step();
            }

            Assert.Subset(delivered.Select(record => record.Split(' ')[1]).ToHashSet(), heard);
        }
    }

    [Fact]
    public void After_any_outage_the_subscriber_is_brought_up_to_date()
    {
        for (var seed = 0; seed < Seeds; seed++)
        {
            var random = new Random(seed);
            var bus = new RandomBus(seed);
            var (rig, ledger, _) = Start(bus, bus.Plan.Bytes());
            for (var burst = 0; burst < 8; burst++)
            {
                (rig.Mqtt.IsBusy, rig.Mqtt.IsSilent, rig.Mqtt.IsAbsent) = (random.Next(3) == 0, random.Next(4) == 0, random.Next(4) == 0);
                Play(bus, rig, ledger, random, random.Next(1, 150));
                if (rig.Mqtt.IsSilent)
                {
                    rig.Mqtt.Cut();
                }
            }

            (rig.Mqtt.IsBusy, rig.Mqtt.IsSilent, rig.Mqtt.IsAbsent) = (false, false, false);
            Assert.True(rig.Gateway.Finish(30_000));
            ledger.AssertSubscriberIsRight();
            rig.CheckAccounts();
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void No_frame_allocates(int everyFrame)
    {
        for (var seed = 0; seed < 10; seed++)
        {
            var bus = new RandomBus(seed) { IsUnruly = true };
            var frames = Enumerable.Range(0, 3000).Select(_ => bus.NextFrame()).ToArray();
            var rig = new GatewayRig(
                bus.Plan.With(SettingKey.EveryFrame, everyFrame).With(SettingKey.StatsSeconds, 0).Bytes(), new BrokerModel(), true,
                bus.CarriesFd);
            (rig.Mqtt.IsSilent, rig.UdpFails) = (true, true);

            var before = GC.GetAllocatedBytesForCurrentThread();
            foreach (var (_, id, payload) in frames)
            {
                rig.Hear(rig.NowMs + 1, id, payload);
            }

            Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
            Assert.InRange(rig.Counters.Published, 100, 3000);
        }
    }

    [Fact]
    public void Random_bytes_from_the_broker_cost_at_most_the_connection()
    {
        var random = new Random(8);
        var rig = new GatewayRig(HostData.Policy());
        byte[] likely = [0, 1, 2, 3, 4, 0x20, 0x30, 0x31, 0x32, 0x40, 0x7F, 0x80, 0x90, 0xD0, 0xFF];
        for (var round = 0; round < 5000; round++)
        {
            rig.Mqtt.Inject(round % 5 == 0
                ? [.. Enumerable.Range(0, random.Next(300)).Select(_ => (byte)random.Next(256))]
                : random.GetItems(likely, random.Next(12)));
            rig.Hear(rig.NowMs + GatewayLoop.ServiceMs, 4, (byte)round);
            for (var polls = 0; polls < 100 && rig.Mqtt.State == Gateway.Net.LinkState.Closed; polls++)
            {
                rig.NowMs += 1000;
                rig.Gateway.Service();
            }
        }

        rig.Mqtt.Cut();
        Assert.True(rig.Gateway.Finish(30_000));
        Assert.Equal(0, rig.Counters.Restarts);
        Assert.Contains((4999 % 256).ToString(CultureInfo.InvariantCulture), rig.Last("dbcgate/Door").Payload[^8..]);
        rig.CheckAccounts();
    }

    private static (GatewayRig Rig, Ledger Ledger, List<string> Delivered) Start(RandomBus bus, byte[] table)
    {
        var (rig, ledger, delivered) = (new GatewayRig(table, new BrokerModel(), false, bus.CarriesFd), new Ledger(), new List<string>());
        rig.Mqtt.Handler = publication => delivered.AddRange(publication.IsRecord ? [ledger.Deliver(publication)] : []);
        return (rig, ledger, delivered);
    }

    /// <summary>Plays frames in batches of any size, and returns the records that they hold.</summary>
    /// <param name="isHurried">Whether the bus leaves time for only a few records, or none, and in the end for one.</param>
    private static List<string> Play(RandomBus bus, GatewayRig rig, Ledger ledger, Random random, int frames, bool isHurried = false)
    {
        List<string> heard = [];
        while (frames > 0)
        {
            rig.SpareRecords = isHurried ? random.Next(3) : int.MaxValue;
            rig.RunUntil(rig.NowMs + random.Next(30));
            for (var left = Math.Min(frames, random.Next(1, 9)); left > 0; left--, frames--)
            {
                var (plan, id, payload) = bus.NextFrame();
                rig.Queue(id, payload);
                heard.Add(ledger.Hear(plan, id, payload, rig.TimeUs));
            }

            rig.Gateway.Step();
        }

        rig.SpareRecords = Math.Max(rig.SpareRecords, 1);
        return [.. heard.OfType<string>()];
    }
}
