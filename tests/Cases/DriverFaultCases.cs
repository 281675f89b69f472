using DbcGate.Gateway.Can;

namespace DbcGate.Cases;

/// <summary>What both SPI drivers do about bad wiring, a failing chip and a failing bus.</summary>
[Cases]
public static class DriverFaultCases
{
    [Case]
    public static void The_chips_get_their_timing()
    {
        foreach (ChipBench bench in ChipBench.Both(ChipBench.Classic()))
        {
            Check.Equal("28/4/2", bench.Start().Chip.Timing);
            Expect(BusState.Active, bench);
            Check.Equal(null, bench.Health.Problem);
        }

        var chip = (Mcp2518FdModel)ChipBench.Mcp2518Fd(ChipBench.Fd()).Start().Chip;
        Check.Equal("64/16/16", chip.Timing);
        Check.Equal("15/5/5", chip.DataTiming);
        Check.Equal(15, chip.DelayOffset, "the delay offset");
    }

    [Case]
    public static void A_chip_that_does_not_answer_is_named_with_its_wiring_kept_off_the_bus_and_tried_again()
    {
        BusSettings settings = ChipBench.Classic();
        settings.MayTransmit = true;
        settings.Wiring = "CS to GPIO 21";
        foreach (int level in new[] { 0x00, 0xFF, 0x87 })
        {
            foreach (ChipBench bench in ChipBench.Both(settings))
            {
                bench.Chip.StuckMiso = level;
                Check.Equal("", bench.Run(1200));
                Expect(BusState.Absent, bench);
                Check.Contains(bench.Chip is Mcp2515Model ? "MCP2515 does not answer" : "MCP2518FD does not answer", bench.Health.Problem);
                Check.Contains("CS to GPIO 21", bench.Health.Problem);
                Check.True(!bench.Chip.EverDroveBus && !bench.Send(BusFrame.Numbered(1)), "silence");

                bench.Chip.StuckMiso = -1;
                ExpectRecovery(bench);
            }
        }
    }

    [Case]
    public static void A_chip_that_got_a_wrong_bit_rate_over_a_bad_wire_stays_off_the_bus()
    {
        BusSettings settings = ChipBench.Classic();
        settings.MayTransmit = true;
        foreach (ChipBench bench in ChipBench.Both(settings))
        {
            bench.Chip.GarblesTiming = true;
            bench.Run(1200);
            Expect(BusState.Absent, bench);
            Check.True(!bench.Chip.EverDroveBus, "silence");
        }
    }

    [Case]
    public static void A_frame_that_an_MCP2518FD_could_not_store_in_time_counts_as_an_overflow()
    {
        ChipBench bench = ChipBench.Mcp2518Fd(ChipBench.Classic()).Start();
        ((Mcp2518FdModel)bench.Chip).MissFrame();

        ExpectRecovery(bench);
        Check.Equal(1, bench.Health.Overflows, "overflows");
    }

    [Case]
    public static void A_chip_that_stops_answering_yields_no_invented_frame()
    {
        foreach (int level in new[] { 0x00, 0xFF, 0x01 })
        {
            foreach (ChipBench bench in ChipBench.Both(ChipBench.Classic()))
            {
                bench.Start().Chip.Hear(BusFrame.Numbered(1));
                bench.Chip.StuckMiso = level;
                Check.Equal("", bench.Run(400));
                Expect(BusState.Absent, bench);

                bench.Chip.StuckMiso = -1;
                ExpectRecovery(bench);
                Check.Equal(1, bench.Health.Restarts, "restarts");
            }
        }
    }

    [Case]
    public static void A_transfer_lost_while_an_MCP2518FD_turns_its_ring_replays_no_frame_and_leaves_it_hearing()
    {
        // The status and half the frames come first, twice, and then the eleven transfers of the turn.
        for (int lost = 4; lost < 15; lost++)
        {
            ChipBench bench = ChipBench.Mcp2518Fd(ChipBench.Classic()).Start();
            ((Mcp2518FdModel)bench.Chip).IgnoresBadFilterWrites = true;
            bench.Chip.LostTransfer = bench.Chip.Transfers + lost;
            int newest = -1;
            for (int heard = 0; heard < 320;)
            {
                do
                {
                    bench.Chip.Hear(BusFrame.Numbered(heard++));
                }
                while (heard % 32 != 0);

                bench.TimeUs += 10_000;
                for (int i = 0, count = bench.Receive(); i < count; i++)
                {
                    byte[] data = BusFrame.Of(bench.Batch, i).Data;
                    Check.True((data[0] << 8) + data[1] > newest, "only newer frames");
                    newest = (data[0] << 8) + data[1];
                }
            }

            Check.Equal(319, newest, "the last frame");
        }
    }

    [Case]
    public static void A_chip_that_lost_power_is_set_up_again_even_after_the_clock_went_back()
    {
        foreach (ChipBench bench in ChipBench.Both(ChipBench.Classic()))
        {
            bench.Start().Chip.PowerOn();
            bench.TimeUs = 0;
            ExpectRecovery(bench);
            Check.Equal("28/4/2", bench.Chip.Timing);
            Check.Equal(1, bench.Health.Restarts, "restarts");
        }
    }

    [Case]
    public static void An_MCP2518FD_that_a_system_error_silenced_is_set_up_again()
    {
        BusSettings settings = ChipBench.Fd();
        settings.MayTransmit = true;
        ChipBench bench = ChipBench.Mcp2518Fd(settings).Start();
        ((Mcp2518FdModel)bench.Chip).SystemError();
        Check.Equal("listen-only", bench.Chip.Mode);

        ExpectRecovery(bench);
        Check.Equal("normal", bench.Chip.Mode);
    }

    [Case]
    public static void A_bus_that_is_never_idle_points_to_the_transceiver()
    {
        foreach (ChipBench bench in ChipBench.Both(ChipBench.Classic()))
        {
            bench.Chip.BusStuck = true;
            bench.Run(200);
            Check.Contains("transceiver", bench.Health.Problem);

            bench.Chip.BusStuck = false;
            ExpectRecovery(bench);
        }
    }

    [Case]
    public static void Without_its_interrupt_wire_a_chip_is_polled()
    {
        foreach (ChipBench bench in ChipBench.Both(ChipBench.Classic()))
        {
            bench.Chip.InterruptWired = false;
            bench.Start().Chip.Hear(BusFrame.Numbered(1));
            Check.Equal("100#0001 ", bench.Run(600));
            Check.Contains("INT stays high", bench.Health.Problem);
            bench.Chip.Hear(BusFrame.Numbered(2));
            Check.Equal("100#0002 ", bench.Take());

            bench.Chip.InterruptWired = true;
            bench.Chip.Hear(BusFrame.Numbered(3));
            Check.Equal("100#0003 ", bench.Run(300));
            Check.Equal(null, bench.Health.Problem);
        }
    }

    [Case]
    public static void Nothing_but_damaged_frames_points_to_the_bit_rate()
    {
        foreach (ChipBench bench in ChipBench.Both(ChipBench.Classic()))
        {
            bench.Start();
            for (int i = 0; i < 15; i++)
            {
                bench.Chip.HearDamaged(BusFrame.Numbered(i));
                Check.Equal("", bench.Run(100));
            }

            Check.Contains("bit_rate", bench.Health.Problem);
            bench.Chip.Hear(BusFrame.Numbered(1));
            Check.Equal("100#0001 ", bench.Run(300));
            Check.Equal(null, bench.Health.Problem);
        }
    }

    [Case]
    public static void Error_states_are_followed_and_counted()
    {
        BusSettings settings = ChipBench.Classic();
        settings.MayTransmit = true;
        foreach (ChipBench bench in ChipBench.Both(settings))
        {
            bench.Start().Chip.SetErrors(3, 100);
            bench.Take();
            Expect(BusState.Warning, bench);
            Check.Equal(3, bench.Health.TransmitErrors, "transmit errors");
            Check.Equal(100, bench.Health.ReceiveErrors, "receive errors");

            bench.Chip.SetErrors(130, 0);
            bench.Chip.Hear(BusFrame.Numbered(1));
            Check.Equal("100#0001 ", bench.Run(20));
            Expect(BusState.Passive, bench);

            bench.Chip.SetErrors(256, 0);
            bench.Run(600);
            Expect(BusState.BusOff, bench);
            Check.True(!bench.Send(BusFrame.Numbered(1)), "a refusal while bus-off");

            bench.Chip.SetErrors(0, 0);
            ExpectRecovery(bench);
            Check.Equal(1, bench.Health.ErrorPassives, "error-passive");
            Check.Equal(1, bench.Health.BusOffs, "bus-off");
            Check.Equal(0, bench.Health.Restarts, "restarts");
        }
    }

    [Case]
    public static void An_MCP2518FD_counts_a_bus_off_that_was_over_before_anyone_looked()
    {
        BusSettings settings = ChipBench.Classic();
        settings.MayTransmit = true;
        ChipBench bench = ChipBench.Mcp2518Fd(settings).Start();
        bench.Chip.SetErrors(256, 0);
        bench.Chip.SetErrors(0, 0);

        ExpectRecovery(bench);
        Check.Equal(1, bench.Health.BusOffs, "bus-off");
    }

    private static void Expect(BusState state, ChipBench bench) => Check.Equal((int)state, (int)bench.Health.State, "the state");

    private static void ExpectRecovery(ChipBench bench)
    {
        Check.Equal("", bench.Run(1100));
        bench.Chip.Hear(BusFrame.Numbered(7));
        Check.Equal("100#0007 ", bench.Take());
        Expect(BusState.Active, bench);
        Check.Equal(null, bench.Health.Problem);
    }
}
