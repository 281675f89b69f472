using System.Globalization;
using System.Text;
using DbcGate.Cases;
using DbcGate.Codec;
using DbcGate.Dbc.Tables;
using DbcGate.Gateway;
using DbcGate.Gateway.Can;
using DbcGate.Gateway.Output;

namespace DbcGate.Device.Tests.Publishing;

/// <summary>The hot path has ways of its own to read bits, write times and cut records short. Each must agree with the reference.</summary>
public class HotPathPropertyTests
{
    [Theory]
    [InlineData("1+", "1,0")]
    [InlineData("1-", "0.25,-40")]
    [InlineData("0+", "-3,0.5")]
    [InlineData("0-", "1,0")]
    public void A_signal_at_any_position_in_a_word_is_patched_right(string orderAndSign, string scale)
    {
        var random = new Random(1);
        for (var length = 1; length <= (scale == "1,0" ? 64 : 52); length++)
        {
            var dbc = new StringBuilder();
            for (var first = 0; first + length <= 64; first++)
            {
                var start = orderAndSign[0] == '0' ? first ^ 7 : first;
                dbc.Append(
                    CultureInfo.InvariantCulture,
                    $"BO_ {first} M{first}: 8 A\n SG_ S : {start}|{length}@{orderAndSign} ({scale}) [0|0] \"\" B\n");
            }

            AssertSameRecords(dbc.ToString(), random, frames: 300, _ => 8);
        }
    }

    [Fact]
    public void Overlapping_signals_and_frames_that_are_always_or_sometimes_short_are_patched_right()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            var dbc = new StringBuilder("BO_ 1 M: 8 A\n");
            for (var (signal, first) = (0, random.Next(4)); first < 64; signal++)
            {
                var (length, isMotorola) = (Math.Min(random.GetItems([1, 2, 4, 7, 8, 8, 13], 1)[0], 64 - first), random.Next(3) == 0);
                var layout = $"{(isMotorola ? first ^ 7 : first)}|{length}@{(isMotorola ? 0 : 1)}{(random.Next(4) == 0 ? '-' : '+')}";
                dbc.Append(
                    CultureInfo.InvariantCulture, $" SG_ S{signal} : {layout} ({(random.Next(4) == 0 ? "0.1,-2" : "1,0")}) [0|0] \"\" B\n");
                first += random.Next(6) == 0 ? random.Next(length) : length;
            }

            var usual = random.Next(1, 9);
            AssertSameRecords(dbc.ToString(), random, frames: 60, frame => frame < 40 ? usual : random.Next(9));
        }
    }

    [Fact]
    public void A_message_that_starts_with_a_short_frame_is_still_known_again_by_its_head()
    {
        var plan = Plans.Of("BO_ 1 M: 2 A\n SG_ A : 0|8@1+ (1,0) [0|0] \"\" B\n SG_ B : 8|8@1+ (1,0) [0|0] \"\" B\n");
        var table = Table.Load(plan.Bytes());
        var rig = new GatewayRig(table.Bytes);
        var stages = new Pipeline(new Blueprint(table, rig), null, null, null, new Counters());
        var batch = new FrameBatch(2, 0);
        batch.Add(1, [7], 0, 1, 0);
        batch.Add(1, [7, 8], 0, 2, 0);

        stages.Sink.Take(batch, 0);

        Assert.Equal(FrameBatch.HeadOf(1, 2), stages.Policy.Lanes.UsualHeads[0]);
    }

    private static void AssertSameRecords(string dbc, Random random, int frames, Func<int, int> lengthOf)
    {
        var plan = Plans.Of(dbc).With(SettingKey.EveryFrame, 1);
        AssertSameRecords(plan, random, frames, lengthOf, carriesFd: false);
        AssertSameRecords(plan, random, frames, lengthOf, carriesFd: true);
    }

    private static void AssertSameRecords(TablePlan plan, Random random, int frames, Func<int, int> lengthOf, bool carriesFd)
    {
        var (rig, ledger) = (new GatewayRig(plan.Bytes(), new BrokerModel(), false, carriesFd), new Ledger());
        List<string> heard = [], delivered = [];
        rig.Mqtt.Handler = publication => delivered.AddRange(publication.IsRecord ? [ledger.Deliver(publication)] : []);
        var payload = new byte[8];
        for (var frame = 0; frame < frames; frame++)
        {
            random.NextBytes(random.Next(2) == 0 ? payload : payload.AsSpan(random.Next(8), 1));
            rig.DateUs += random.GetItems([0, 1000, 1000, 3000, -2000, 7, 999_000], 1)[0];
            var (message, sent) = (plan.Messages[random.Next(plan.Messages.Count)], payload[..lengthOf(frame)]);
            rig.Queue((int)message.Message.Id, sent);
            heard.Add(ledger.Hear(message, (int)message.Message.Id, sent, rig.TimeUs));
            if (rig.Queued > random.Next(5))
            {
                rig.Gateway.Step();
            }
        }

        rig.Gateway.Step();
        Assert.True(rig.Gateway.Finish());
        Assert.Equal(heard.OfType<string>(), delivered);
    }
}
