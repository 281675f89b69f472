using System.Text;
using DbcGate.Cases;
using DbcGate.Codec;
using DbcGate.Dbc.Tables;

namespace DbcGate.Device.Tests.Publishing;

/// <summary>Plain messages and events, in frames whose length changes now and then, through outages and faults in any order.</summary>
public class MixedTroubleTests
{
    private const int Messages = 4;

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(true, true)]
    public void Each_record_is_a_real_frame_and_every_last_value_is_right(bool carriesFd, bool hasEvents)
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            var plan = PlanOf(random, hasEvents);
            var (rig, ledger) = (new GatewayRig(plan.Bytes(), new BrokerModel(), seed % 3 == 0, carriesFd), new Ledger());
            HashSet<string> heard = [], delivered = [];
            rig.Mqtt.Handler = publication => delivered.UnionWith(publication.IsRecord ? [ledger.Deliver(publication)] : []);

            // Each short length takes one of the spare slots, and these are as many as there are.
            int[] choices = [0, random.Next(1, 4), random.Next(4, 8), 8, carriesFd ? 12 : 8, carriesFd ? 64 : 8];
            var lengths = random.GetItems(choices, Messages);
            for (var burst = 0; burst < 12; burst++)
            {
                // A restart forgets the frames in hand, and counts them, so only later ones must reach the subscriber.
                if (random.Next(10) == 0)
                {
                    (rig.BusFaults, rig.BatchFaults) = (0, 1);
                    rig.Hear(rig.NowMs, 0, 0);
                    ledger.ForgetBus();
                }

                (rig.Mqtt.IsBusy, rig.Mqtt.IsAbsent, rig.BusFaults) = (random.Next(4) == 0, random.Next(4) == 0, random.Next(2));
                if (random.Next(8) == 0)
                {
                    rig.Mqtt.Cut();
                }

                lengths[random.Next(Messages)] = random.GetItems(choices, 1)[0];
                for (var frames = random.Next(60); frames > 0; frames--)
                {
                    var id = random.Next(1 + random.Next(Messages));
                    var payload = random.GetItems<byte>([0, 0, 0, 0, 0, 0, 0, 9, 0xFF], lengths[id]);
                    rig.Queue(id, payload);
                    heard.Add(ledger.Hear(plan.Messages[id], id, payload, rig.TimeUs));
                    rig.RunUntil(rig.NowMs + (frames == 1 || rig.Queued > random.Next(8) ? random.Next(21, 40) : 0));
                }

                rig.CheckAccounts();
            }

            (rig.Mqtt.IsBusy, rig.Mqtt.IsAbsent) = (false, false);
            rig.RunUntil(rig.NowMs + (seed % 2 * 10_000));
            Assert.True(seed % 2 == 1 || rig.Gateway.Finish(30_000));

            Assert.Subset(heard, delivered);
            ledger.AssertSubscriberHoldsTheBus();
            Assert.Equal(rig.Counters.Received, rig.Counters.Settled);
        }
    }

    private static TablePlan PlanOf(Random random, bool hasEvents)
    {
        var dbc = new StringBuilder();
        for (var id = 0; id < Messages; id++)
        {
            dbc.Append(FormattableString.Invariant($"BO_ {id} M{id}: 8 A\n"));
            for (var (first, length) = (0, 8); first + length <= 64; first += length, length = random.GetItems([4, 8, 8, 16], 1)[0])
            {
                var layout = first % 8 == 0 && length != 4 && random.Next(3) == 0 ? $"{first ^ 7}|{length}@0-" : $"{first}|{length}@1+";
                dbc.Append(FormattableString.Invariant($" SG_ S{first} : {layout} (1,0) [0|0] \"\" B\n"));
            }
        }

        var plan = Plans.Of(dbc.ToString()).With(SettingKey.EventQueue, random.Next(1, 24));
        MessagePlan Choose(MessagePlan message) =>
            message with { IntervalMs = random.GetItems([0, 50, 200], 1)[0], IsEvent = hasEvents && random.Next(2) == 0 };
        return plan with { Messages = [.. plan.Messages.Select(Choose)] };
    }
}
