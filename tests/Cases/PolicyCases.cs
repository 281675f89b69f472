using DbcGate.Codec;

namespace DbcGate.Cases;

[Cases]
public static class PolicyCases
{
    private const int Unknown = 0x700;
    private const int Plain = 1;
    private const int Paged = 2;
    private const int Noisy = 3;
    private const int Flow = 6;
    private const int Boom = FrameId.Extended | 0x18FF2100;

    [Case]
    public static void The_first_change_goes_at_once_and_the_newest_after_the_interval()
    {
        GatewayRig rig = Rig();
        rig.Hear(0, Plain, 1, 20);
        rig.Hear(10, Plain, 2, 21);
        rig.Hear(20, Plain, 200, 0);
        rig.RunUntil(99);
        Check.Equal("0 {\"A\":1,\"B\":0}", rig.TakeRecords());

        rig.RunUntil(101);
        Check.Equal("20 {\"A\":200,\"B\":-10}", rig.TakeRecords());
        Check.Equal(1, rig.Counters.Superseded);
        rig.CheckAccounts();
    }

    [Case]
    public static void A_bus_that_leaves_no_time_delays_a_record_and_the_newest_goes_when_there_is()
    {
        GatewayRig rig = Rig();
        rig.SpareRecords = 0;
        rig.Hear(0, Plain, 1, 20);
        rig.Hear(150, Plain, 2, 21);
        rig.RunUntil(300);
        Check.Equal("", rig.TakeRecords());

        rig.SpareRecords = 1;
        rig.RunUntil(301);
        Check.Equal("150 {\"A\":2,\"B\":0.5}", rig.TakeRecords());
        Check.Equal(1, rig.Counters.Superseded);
        rig.CheckAccounts();
    }

    [Case]
    public static void An_unchanged_message_goes_every_ten_seconds_while_it_arrives()
    {
        GatewayRig rig = Rig();
        for (int ms = 0; ms <= 21_000; ms += 500)
        {
            // The third byte holds no signal.
            rig.Hear(ms, Plain, 7, 21, (byte)ms);
        }

        rig.RunUntil(40_000);
        Check.Equal("0 {\"A\":7,\"B\":0.5}; 10000 {\"A\":7,\"B\":0.5}; 20000 {\"A\":7,\"B\":0.5}", rig.TakeRecords());
        Check.Equal(40, rig.Counters.Unchanged);
    }

    [Case]
    public static void With_the_policy_off_every_frame_of_a_batch_goes_in_order()
    {
        var rig = new GatewayRig(CaseData.Bytes("EveryFramePolicy"));
        rig.Queue(Plain, 1, 20);
        rig.Queue(Plain, 1, 20);
        rig.Queue(Paged, 1, 5);
        rig.Queue(Plain, 2, 20);
        rig.Gateway.Step();

        Check.Equal("0 {\"A\":1,\"B\":0}; 0 {\"A\":1,\"B\":0}; 0 {\"P\":1,\"Y\":5}; 0 {\"A\":2,\"B\":0}", rig.TakeRecords());
    }

    [Case]
    public static void No_page_hides_another_and_they_go_in_the_order_of_their_frames()
    {
        GatewayRig rig = Rig();
        rig.Hear(0, Paged, 0, 1);
        rig.Hear(10, Paged, 0, 2);
        rig.Hear(20, Paged, 1, 3);
        rig.Hear(30, Paged, 9, 3);
        rig.Hear(40, Paged, 0, 4);
        rig.RunUntil(200);

        Check.Equal("0 {\"P\":0,\"X\":1}; 20 {\"P\":1,\"Y\":3}; 30 {\"P\":9}; 40 {\"P\":0,\"X\":4}", rig.TakeRecords());
    }

    [Case]
    public static void Unchanged_pages_that_take_turns_rest_until_the_bus_is_quiet()
    {
        GatewayRig rig = Rig();
        for (int turn = 0; turn <= 40; turn++)
        {
            rig.Hear(50 * turn, Paged, (byte)(turn % 2), 8);
        }

        Check.Equal("0 {\"P\":0,\"X\":8}; 50 {\"P\":1,\"Y\":8}", rig.TakeRecords());
        rig.RunUntil(2300);
        Check.Equal("2000 {\"P\":0,\"X\":8}", rig.TakeRecords());
        rig.CheckAccounts();
    }

    [Case]
    public static void A_return_to_a_page_that_then_stays_is_published()
    {
        GatewayRig rig = Rig();
        rig.Hear(0, Paged, 0, 8);
        rig.Hear(200, Paged, 1, 8);
        rig.Hear(400, Paged, 0, 8);
        rig.Hear(410, Paged, 0, 8);

        Check.Equal("0 {\"P\":0,\"X\":8}; 200 {\"P\":1,\"Y\":8}; 410 {\"P\":0,\"X\":8}", rig.TakeRecords());
    }

    [Case]
    public static void A_short_frame_does_not_take_the_place_of_the_signals_it_lacks()
    {
        GatewayRig rig = Rig();
        rig.Hear(0, Plain, 1, 20);
        rig.Hear(10, Plain, 2, 22);
        rig.Hear(20, Plain, 3);
        rig.RunUntil(200);

        Check.Equal("0 {\"A\":1,\"B\":0}; 10 {\"A\":2,\"B\":1}; 20 {\"A\":3}", rig.TakeRecords());
    }

    [Case]
    public static void A_message_that_is_always_short_ignores_what_lies_past_its_end()
    {
        GatewayRig rig = Rig();
        rig.Hear(0, Unknown, 0, 77);
        rig.Hear(10, Plain, 1);
        rig.Hear(200, Unknown, 0, 99);
        rig.Hear(210, Plain, 1);
        rig.Hear(400, Plain, 2);

        Check.Equal("10 {\"A\":1}; 400 {\"A\":2}", rig.TakeRecords());
        Check.Equal(1, rig.Counters.Unchanged, "unchanged");
    }

    [Case]
    public static void A_whole_frame_after_short_ones_has_all_its_signals()
    {
        GatewayRig rig = Rig();
        rig.Hear(0, Plain, 1);
        rig.Hear(10, Plain, 2);
        rig.Hear(20, Plain, 3, 22);
        rig.Hear(300, Plain, 4);
        rig.RunUntil(500);

        Check.Equal("0 {\"A\":1}; 10 {\"A\":2}; 20 {\"A\":3,\"B\":1}; 300 {\"A\":4}", rig.TakeRecords());
    }

    [Case]
    public static void A_deadband_is_measured_from_the_published_value_and_the_last_one_still_goes()
    {
        GatewayRig rig = Rig();
        for (int step = 0; step < 8; step++)
        {
            rig.Hear(200 * step, Noisy, (byte)(100 + step));
        }

        Check.Equal("0 {\"N\":10}; 1000 {\"N\":10.5}", rig.TakeRecords());
        rig.RunUntil(2100);
        Check.Equal("1400 {\"N\":10.7}", rig.TakeRecords());
    }

    [Case]
    public static void A_float_has_a_deadband_too()
    {
        GatewayRig rig = Rig();
        rig.Hear(0, Flow, 0, 0, 0x48, 0x41);
        rig.Hear(200, Flow, 0, 0, 0x4C, 0x41);
        rig.Hear(400, Flow, 0, 0, 0x40, 0x41);
        rig.Hear(600, Flow, 0, 0, 0xC0, 0x7F);

        Check.Equal("0 {\"F\":12.5}; 400 {\"F\":12}; 600 {\"F\":null}", rig.TakeRecords());
    }

    [Case]
    public static void Each_J1939_sender_is_tracked_and_one_too_many_hides_nothing()
    {
        GatewayRig rig = Rig();
        rig.Hear(0, Boom + 131, 1);
        rig.Hear(10, Boom + 7, 1);
        rig.Hear(20, Boom + 131, 2);
        rig.Hear(30, Boom + 7, 1);
        rig.Hear(40, Boom + 50, 3);
        rig.RunUntil(300);

        Check.Equal(
            "0 from 131 {\"Angle\":1}; 10 from 7 {\"Angle\":1}; 20 from 131 {\"Angle\":2}; 40 from 50 {\"Angle\":3}", rig.TakeRecords());
        rig.CheckAccounts();
    }

    [Case]
    public static void Frames_without_a_record_are_counted_by_kind()
    {
        GatewayRig rig = Rig();
        rig.Hear(0, 0x123, 1);
        rig.Hear(0, FrameId.Extended | Plain, 1, 2);
        rig.Hear(0, FrameId.Remote | Plain);
        rig.Hear(0, Plain);

        Check.Equal("", rig.TakeRecords());
        Check.Equal(2, rig.Counters.Unknown);
        Check.Equal(1, rig.Counters.Remote);
        Check.Equal(1, rig.Counters.Empty);
    }

    [Case]
    public static void Setting_the_date_and_a_wrapping_counter_do_not_disturb_the_interval()
    {
        GatewayRig rig = Rig();
        rig.DateUs = 500_000_000;
        rig.Hear(0, Plain, 1, 20);
        rig.DateUs = 0;
        rig.UptimeShiftMs = -(1L << 32);
        rig.Hear(10, Plain, 2, 20);
        rig.RunUntil(90);
        Check.Equal("500000 {\"A\":1,\"B\":0}", rig.TakeRecords());

        rig.RunUntil(130);
        Check.Equal("10 {\"A\":2,\"B\":0}", rig.TakeRecords());
    }

    [Case]
    public static void An_exception_is_counted_with_its_frames_and_the_loop_goes_on()
    {
        GatewayRig rig = Rig();
        rig.Hear(0, Plain, 1, 20);
        rig.BusFaults = 3;
        rig.RunUntil(80);
        rig.BatchFaults = 1;
        rig.Hear(80, Plain, 2, 20);
        rig.Hear(90, Plain, 3, 20);

        Check.Equal("0 {\"A\":1,\"B\":0}; 90 {\"A\":3,\"B\":0}", rig.TakeRecords());
        Check.Equal(4, rig.Counters.Restarts);
        Check.Equal(1, rig.Counters.LostFault);
        Check.Equal(2, rig.Logged.Count, "lines logged");
        rig.CheckAccounts();
    }

    private static GatewayRig Rig() => new(CaseData.Bytes("Policy"));
}
