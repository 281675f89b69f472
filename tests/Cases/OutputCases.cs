using DbcGate.Codec;
using DbcGate.Gateway.Basics;
using DbcGate.Gateway.Can;
using DbcGate.Gateway.Mqtt;
using DbcGate.Gateway.Records;

namespace DbcGate.Cases;

[Cases]
public static class OutputCases
{
    [Case]
    public static void The_login_has_the_bytes_of_the_standard()
    {
        byte[] expected = [0x10, 25, 0, 4, 0x4D, 0x51, 0x54, 0x54, 4, 0xE6, 1, 44, 0, 1, 1, 0, 1, 2, 0, 1, 3, 0, 1, 4, 0, 1, 5];

        Check.Equal(expected, MqttPacket.ConnectPacket([1], 300, [2], [3], true, [4], [5]));
    }

    [Case]
    public static void A_record_is_one_publication_with_fields_of_fixed_width()
    {
        GatewayRig rig = Rig("Policy");
        rig.DateUs = 1_700_000_000_000_125;
        rig.Hear(0, 1, 7, 255);
        rig.Gateway.Service();

        var expected = new ByteWriter(91);
        expected.Add([0x30, 89, 0, 13]);
        expected.Add("dbcgate/Plain{\"time\":1700000000.000125,\"message\":\"Plain\",\"signals\":{\"A\":  7,\"B\":117.5}}");
        Check.Equal(expected.Bytes, rig.Mqtt.LastSend);
    }

    [Case]
    public static void Remaining_lengths_take_seven_bits_a_byte()
    {
        var writer = new ByteWriter(16);
        MqttPacket.AddHeader(writer, 0x30, 127);
        MqttPacket.AddHeader(writer, 0x30, 128);
        MqttPacket.AddHeader(writer, 0x30, 16_384);

        Check.Equal([0x30, 0x7F, 0x30, 0x80, 0x01, 0x30, 0x80, 0x80, 0x01], writer.ToArray());
    }

    [Case]
    public static void Times_of_any_size_fill_their_field()
    {
        var time = new TimeText();
        long[] times =
            [0, 1_700_000_000_999_999, 1_700_000_001_000_000, 5_250, 9_250, 10_250, -1_500_000, 11_250, long.MaxValue, 1_000_001];
        string text = "";
        foreach (long timeUs in times)
        {
            time.Set(timeUs);
            string opening = Utf8.ToText(time.Bytes);
            Check.Equal("{\"time\":,\"message\":", opening.Substring(0, 8) + opening.Substring(25));
            Check.Equal(TimeText.Size, opening.Length, "its size");
            text += opening.Substring(8, 17).Trim() + "|";
        }

        Check.Equal(
            "0.000000|1700000000.999999|1700000001.000000|0.005250|0.009250|0.010250|-1.5|0.011250|9223372036854.775|1.000001|", text);
    }

    [Case]
    public static void Many_records_share_a_send_and_a_datagram_holds_whole_lines()
    {
        var rig = new GatewayRig(CaseData.Bytes("EveryFramePolicy"), new BrokerModel(), true);
        int sendsBefore = rig.Mqtt.Sends;
        for (int i = 0; i < 30; i++)
        {
            rig.Queue(1, (byte)i, 0);
        }

        rig.Gateway.Step();
        rig.Gateway.Service();

        Check.Equal(2, rig.Mqtt.Sends - sendsBefore, "sends");
        Check.Equal(2, rig.Datagrams.Count, "datagrams");
        byte[] first = (byte[])rig.Datagrams[0];
        Check.Equal(19 * 75, first.Length);
        Check.Equal('\n', first[first.Length - 1]);
        Check.Equal(11 * 75, ((byte[])rig.Datagrams[1]).Length);
    }

    [Case]
    public static void A_datagram_that_does_not_leave_is_a_loss_unless_the_broker_has_its_records()
    {
        var rig = new GatewayRig(CaseData.Bytes("EveryFramePolicy"), new BrokerModel(), true) { UdpFails = true };
        rig.Hear(0, 1, 1, 0);
        rig.Mqtt.IsAbsent = true;
        rig.Mqtt.Cut();
        rig.Hear(100, 1, 2, 0);
        rig.RunUntil(200);

        Check.Equal(1, rig.Counters.Published);
        Check.Equal(1, rig.Counters.LostUdp);
    }

    [Case]
    public static void A_name_becomes_one_level_that_collides_with_nothing()
    {
        var topics = new Topics(Topics.WithDevice("fleet/{device}", "a1"));

        Check.Equal("fleet/a1/a%2Fb%2B%23%25%7E%0A°%C2%85", Utf8.ToText(topics.OfMessage(Utf8.ToBytes("a/b+#%~\n°\u0085"))));
        Check.Equal("fleet/a1/stats~", Utf8.ToText(topics.OfMessage(Utf8.ToBytes("stats"))));
        Check.Equal("fleet/a1/Stats", Utf8.ToText(topics.OfMessage(Utf8.ToBytes("Stats"))));
    }

    [Case]
    public static void A_signal_topic_retains_the_bare_value_and_is_written_only_on_a_change()
    {
        GatewayRig rig = Rig("SignalTopicPolicy");
        rig.Hear(0, 1, 7, 21);
        rig.Hear(0, 4, 1);
        rig.Hear(0, 5, 9);
        Check.Equal("0.5", rig.Last("dbcgate/Plain/B").Payload);
        Check.True(rig.Last("dbcgate/Plain/B").IsRetained);
        Check.Equal("wide \"open\": yes", rig.Last("dbcgate/Door/Open").Payload);
        Check.Equal("9", rig.Last("dbcgate/status~/set~").Payload);
        Check.Equal("online", rig.Last("dbcgate/status").Payload);

        rig.Mqtt.Publications.Clear();
        rig.Hear(200, 1, 8, 21);
        rig.Hear(200, 4, 0);
        Check.Equal("8", rig.Last("dbcgate/Plain/A").Payload);
        Check.True(rig.Last("dbcgate/Plain/B") == null);
        Check.Equal("200 {\"A\":8,\"B\":0.5}; 200 {\"Open\":0}", rig.TakeRecords());
    }

    [Case]
    public static void Raw_mode_forwards_frames_as_cannelloni_does()
    {
        var rig = new GatewayRig(CaseData.Bytes("RawPolicy"), null, true, carriesFd: true);
        rig.Queue(0x123, 0xAA, 0xBB);
        rig.Queue(FrameId.Extended | FrameId.Remote | 0x1FFFFFFE);
        rig.Queue(FrameId.Extended | 5, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12);
        rig.Gateway.Step();
        rig.Hear(30, 1);
        rig.Gateway.Service();

        byte[] expected =
        [
            2, 0, 0, 0, 3,
            0, 0, 0x01, 0x23, 2, 0xAA, 0xBB,
            0xDF, 0xFF, 0xFF, 0xFE, 0,
            0x80, 0, 0, 5, FrameBatch.Fd + 12, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12,
        ];
        rig.CheckAccounts();
        Check.Equal(4, rig.Counters.Published);
        Check.Equal([2, 0, 1, 0, 1, 0, 0, 0, 1, 0], (byte[])rig.Datagrams[1]);
        Check.Equal(expected, (byte[])rig.Datagrams[0]);
    }

    private static GatewayRig Rig(string table) => new(CaseData.Bytes(table));
}
