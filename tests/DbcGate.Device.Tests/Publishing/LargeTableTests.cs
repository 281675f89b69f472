using DbcGate.Cases;
using DbcGate.Codec;
using DbcGate.Dbc.Tables;

namespace DbcGate.Device.Tests.Publishing;

/// <summary>The gateway counts in few bits to spare the heap. Tables at those limits must still give every value right.</summary>
public class LargeTableTests
{
    private const int FirstId = 0x18F00000;

    [Theory]
    [InlineData(257, 255)]
    [InlineData(300, 256)]
    public void More_senders_and_pages_than_there_are_slots_for_take_turns_in_them(int messages, int senders)
    {
        var dbc = string.Concat(Enumerable.Range(0, messages).Select(i => $"""
            BO_ {0x8000_0000L + FirstId + (i << 8) + 0xFE} M{i}: 8 A
             SG_ Page M : 0|2@1+ (1,0) [0|0] "" B
             SG_ A m0 : 8|8@1+ (1,0) [0|0] "" B
             SG_ B m1 : 8|8@1+ (1,0) [0|0] "" B

            """));
        var plan = Plans.Of(dbc + "BA_DEF_ \"ProtocolType\" STRING ;\nBA_ \"ProtocolType\" \"J1939\";\n")
            .With(SettingKey.J1939Senders, senders);
        var (rig, ledger) = Start(plan);
        var random = new Random(messages);
        for (var frame = 0; frame < 3000; frame++, rig.NowMs += random.Next(3))
        {
            var message = random.GetItems([0, 1, messages - 1], 1)[0];
            byte[] payload = [(byte)random.Next(3), (byte)random.Next(4)];
            Hear(rig, ledger, plan.Messages[message], FrameId.Extended | (FirstId + (message << 8) + random.Next(254)), payload);
        }

        AssertAllIsRight(rig, ledger);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(20)]
    [InlineData(200)]
    public void A_packet_that_is_cut_short_gets_the_header_of_its_own_size(int nameLength)
    {
        // The whole text has a length of two or three bytes, and its pages of one or two.
        var signals = Enumerable.Range(0, 1000)
            .Select(i => $" SG_ {new string('s', nameLength)}{i} m{i / 10} : {8 + (i % 10 * 5)}|5@1+ (1,0) [0|0] \"\" B\n");
        var plan = Plans.Of("BO_ 1 M: 8 A\n SG_ P M : 0|8@1+ (1,0) [0|0] \"\" B\n" + string.Concat(signals));
        var (rig, ledger) = Start(plan);
        var random = new Random(nameLength);
        for (var frame = 0; frame < 300; frame++, rig.NowMs += 110)
        {
            var payload = new byte[random.Next(1, 9)];
            random.NextBytes(payload);
            payload[0] %= 110;
            Hear(rig, ledger, plan.Messages[0], 1, payload);
        }

        AssertAllIsRight(rig, ledger);
    }

    private static (GatewayRig Rig, Ledger Ledger) Start(TablePlan plan)
    {
        var (rig, ledger) = (new GatewayRig(plan.Bytes()), new Ledger());
        rig.Mqtt.Handler = publication => _ = publication.IsRecord ? ledger.Deliver(publication) : null;
        return (rig, ledger);
    }

    private static void Hear(GatewayRig rig, Ledger ledger, MessagePlan message, int id, byte[] payload)
    {
        rig.Queue(id, payload);
        ledger.Hear(message, id, payload, rig.TimeUs);
        rig.Gateway.Step();
    }

    private static void AssertAllIsRight(GatewayRig rig, Ledger ledger)
    {
        Assert.True(rig.Gateway.Finish());
        ledger.AssertSubscriberIsRight();
        Assert.Equal(0, rig.Counters.Lost + rig.Counters.Restarts + rig.Counters.Unknown);
        rig.CheckAccounts();
    }
}
