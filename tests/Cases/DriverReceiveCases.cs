using DbcGate.Gateway.Can;

namespace DbcGate.Cases;

/// <summary>What both SPI drivers do with the frames of a healthy bus.</summary>
[Cases]
public static class DriverReceiveCases
{
    [Case]
    public static void Every_identifier_bit_length_and_kind_arrives()
    {
        foreach (ChipBench bench in ChipBench.Both(ChipBench.Classic()))
        {
            bench.Start();
            for (int i = 0; i < 42; i++)
            {
                bool extended = i >= 12;
                int id = i == 11 ? 0x7FF : i == 41 ? 0x1FFFFFFF : 1 << (extended ? i - 12 : i);
                var frame = new BusFrame(id, extended, Pattern(i % 9, i)) { Remote = i % 5 == 2 };
                bench.Chip.Hear(frame);
                Check.Equal(frame.ToString() + " ", bench.Take());
                Check.Equal(bench.TimeUs, bench.Batch.TimesUs[0], "the time");
            }
        }
    }

    [Case]
    public static void A_classic_length_code_above_8_means_8_bytes()
    {
        foreach (ChipBench bench in ChipBench.Both(ChipBench.Classic()))
        {
            bench.Start();
            for (int code = 9; code <= 15; code++)
            {
                bench.Chip.Hear(new BusFrame(0x123, false, [1, 2, 3, 4, 5, 6, 7, 0xF8]) { Code = code });
                Check.Equal("123#01020304050607F8 ", bench.Take());
            }
        }
    }

    [Case]
    public static void Raw_mode_gets_its_payloads_as_bytes()
    {
        foreach (ChipBench bench in ChipBench.Both(ChipBench.Classic()))
        {
            bench.Batch = new FrameBatch(4, 8);
            bench.Start().Chip.Hear(new BusFrame(0x123, false, [1, 2, 3, 4, 5, 6, 7, 0xF8]));
            bench.Chip.Hear(BusFrame.Numbered(2));
            Check.Equal("123#01020304050607F8 100#0002 ", bench.Take());
        }
    }

    [Case]
    public static void A_batch_of_one_loses_nothing_and_keeps_the_order()
    {
        foreach (ChipBench bench in ChipBench.Both(ChipBench.Classic(), capacity: 1))
        {
            bench.Start().Chip.Hear(BusFrame.Numbered(1));
            bench.Chip.Hear(BusFrame.Numbered(2));
            Check.Equal("100#0001 ", bench.Take());
            bench.Chip.Hear(BusFrame.Numbered(3));
            Check.Equal("100#0002 100#0003 ", bench.Run(30));
        }
    }

    [Case]
    public static void Frames_that_arrive_between_transfers_keep_their_order()
    {
        foreach (ChipBench bench in ChipBench.Both(ChipBench.Classic()))
        {
            int heard = 0;
            int random = 12345;
            ChipModel chip = bench.Start().Chip;
            bool heardLast = false;
            chip.AfterTransfer = () =>
            {
                // A frame takes at least as long as two transfers.
                random = ((random * 1103515245) + 12345) & 0x7FFFFFFF;
                heardLast = !heardLast && heard < 300 && (random >> 16) % 3 != 0;
                if (heardLast)
                {
                    chip.Hear(BusFrame.Numbered(heard++));
                }
            };

            for (int next = 0; next < 300;)
            {
                Check.True(next == heard || chip.IsActive, "a frame that waits");
                if (next == heard)
                {
                    chip.Hear(BusFrame.Numbered(heard++));
                    heardLast = true;
                }

                for (int i = 0, count = bench.Receive(); i < count; i++)
                {
                    Check.Equal(BusFrame.Numbered(next++).Data, BusFrame.Of(bench.Batch, i).Data, "the frame's number");
                }
            }

            Check.Equal(0, bench.Health.Overflows, "overflows");
        }
    }

    [Case]
    public static void An_overflow_is_counted_once_and_reception_goes_on()
    {
        foreach (ChipBench bench in ChipBench.Both(ChipBench.Classic()))
        {
            bench.Start();
            for (int i = 0; i < 140; i++)
            {
                bench.Chip.Hear(BusFrame.Numbered(i));
            }

            int kept = bench.Receive() + bench.Receive() + bench.Receive() + bench.Receive();
            Check.Equal(bench.Chip is Mcp2515Model ? 2 : 128, kept, "frames kept");
            Check.True(!bench.Chip.IsActive, "a released line");
            bench.Chip.Hear(BusFrame.Numbered(99));
            Check.Equal("100#0063 ", bench.Run(600));
            Check.Equal(1, bench.Health.Overflows, "overflows");
        }
    }

    [Case]
    public static void An_MCP2518FD_keeps_the_order_at_any_backlog_and_counts_every_loss()
    {
        for (int variant = 0; variant < 4; variant++)
        {
            ChipBench bench = ChipBench.Mcp2518Fd(variant < 2 ? ChipBench.Classic() : ChipBench.Fd()).Start();
            var chip = (Mcp2518FdModel)bench.Chip;
            chip.BlamesFirstFifo = variant % 2 == 0;
            int sure = 3 * Mcp2518FdChip.FifoDepthOf(variant >= 2, false);
            int heard = 0;
            int next = 0;
            int random = 99 + variant;

            // Frames also come between the transfers that empty a FIFO and turn the ring.
            chip.AfterTransfer = () =>
            {
                random = ((random * 1103515245) + 12345) & 0x7FFFFFFF;
                if ((random >> 16) % 4 == 0 && heard - next < sure)
                {
                    chip.Hear(BusFrame.Numbered(heard++));
                }
            };

            while (next < 400)
            {
                for (int backlog = (random >> 16) % (sure + 1); heard - next <= backlog && heard - next < sure;)
                {
                    chip.Hear(BusFrame.Numbered(heard++));
                }

                for (int i = 0, count = bench.Receive(); i < count; i++)
                {
                    Check.Equal(BusFrame.Numbered(next++).Data, BusFrame.Of(bench.Batch, i).Data, "the frame's number");
                }
            }

            Check.Equal(0, bench.Health.Overflows, "overflows");
            chip.AfterTransfer = null;
            for (int i = 0; i < 140; i++)
            {
                chip.Hear(BusFrame.Numbered(i));
            }

            bench.Run(50);
            Check.Equal(1, bench.Health.Overflows, "overflows after a flood");
        }
    }

    [Case]
    public static void An_MCP2518FD_with_frames_left_spares_no_turns_until_it_is_clear_that_it_never_empties()
    {
        ChipBench bench = ChipBench.Mcp2518Fd(ChipBench.Classic()).Start();
        string turns = "";
        foreach (int frames in new[] { 5, 32, 32, 5, 32, 32, 32, 32, 32, 32, 32, 32, 32, 32, 32 })
        {
            for (int i = 0; i < frames; i++)
            {
                bench.Chip.Hear(BusFrame.Numbered(i));
            }

            bench.Receive();
            turns += bench.Batch.SpareRecords.ToString();
        }

        Check.Equal("800800000000080", turns);
    }

    [Case]
    public static void An_MCP2515_is_waited_for_less_than_a_tick_only_while_frames_come()
    {
        ChipBench bench = ChipBench.Mcp2515(ChipBench.Classic()).Start();
        bench.Chip.Hear(BusFrame.Numbered(1));
        bench.Run(250);
        bench.Bus.Wait(20);
        Check.Equal(9, bench.Chip.LastWaitMs, "the wait after a frame");

        bench.Run(500);
        bench.Bus.Wait(20);
        Check.Equal(20, bench.Chip.LastWaitMs, "the wait on a silent bus");
    }

    [Case]
    public static void A_quiet_bus_costs_four_transfers_a_second()
    {
        foreach (ChipBench bench in ChipBench.Both(ChipBench.Classic()))
        {
            int before = bench.Start().Chip.Transfers;
            bench.Run(1000);
            Check.Equal(4, bench.Chip.Transfers - before, "transfers");
        }
    }

    [Case]
    public static void Transfers_for_a_frame_stay_few()
    {
        Check.Equal(200, SpiCost.PerHundredFrames(ChipBench.Mcp2515(ChipBench.Classic()), 1), "MCP2515, singly");
        Check.Equal(100, SpiCost.PerHundredFrames(ChipBench.Mcp2515(ChipBench.Classic()), 2), "MCP2515, in pairs");
        Check.Equal(300, SpiCost.PerHundredFrames(ChipBench.Mcp2518Fd(ChipBench.Classic()), 1), "MCP2518FD, singly");
        Check.Equal("SPI transfers a frame, MCP2518FD, bursts of 16: 0.56", SpiCost.Lines()[3]);
    }

    [Case]
    public static void A_listening_MCP2515_drops_what_may_be_a_damaged_frame()
    {
        ChipBench bench = ChipBench.Mcp2515(ChipBench.Classic()).Start();
        bench.Chip.Hear(BusFrame.Numbered(1));
        bench.Chip.HearDamaged(BusFrame.Numbered(0xBAD));

        Check.Equal("", bench.Run(20));
        Check.Equal(1, bench.Health.BusErrors, "errors");
        bench.Chip.Hear(BusFrame.Numbered(2));
        Check.Equal("100#0002 ", bench.Take());
    }

    [Case]
    public static void A_damaged_frame_costs_no_good_one_while_acknowledging()
    {
        BusSettings settings = ChipBench.Classic();
        settings.Acknowledge = true;
        foreach (ChipBench bench in ChipBench.Both(settings))
        {
            bench.Start().Chip.Hear(BusFrame.Numbered(1));
            bench.Chip.HearDamaged(BusFrame.Numbered(0xBAD));
            Check.Equal("100#0001 ", bench.Run(300));
            Check.Equal(1, bench.Health.BusErrors, "errors");
        }
    }

    [Case]
    public static void CAN_FD_frames_of_every_length_arrive_in_bursts_around_the_ring()
    {
        ChipBench bench = ChipBench.Mcp2518Fd(ChipBench.Fd()).Start();
        Check.True(bench.Bus.CarriesFd);
        for (int round = 0; round < 3; round++)
        {
            string expected = "";
            for (int i = 0; i < 19; i++)
            {
                var frame = new BusFrame(0x700 + i, i % 2 == 0, Pattern(BusFrame.LengthOf(i % 16, true), round + i)) { Fd = i < 16 };
                bench.Chip.Hear(frame);
                expected += frame.ToString() + " ";
            }

            Check.Equal(expected, bench.Take());
        }
    }

    [Case]
    public static void A_CAN_FD_frame_cut_short_by_classic_settings_is_counted_and_not_passed_on()
    {
        ChipBench bench = ChipBench.Mcp2518Fd(ChipBench.Classic()).Start();
        bench.Chip.Hear(new BusFrame(0x200, false, Pattern(12, 0)) { Fd = true });
        bench.Chip.Hear(BusFrame.Numbered(1));

        Check.Equal("100#0001 ", bench.Run(300));
        Check.Equal(1, bench.Health.BusErrors, "errors");
    }

    [Case]
    public static void A_misread_FIFO_index_replays_no_old_frame()
    {
        ChipBench bench = ChipBench.Mcp2518Fd(ChipBench.Classic()).Start();
        var chip = (Mcp2518FdModel)bench.Chip;
        for (int error = 1; error < 32; error++)
        {
            chip.Hear(BusFrame.Numbered(error));
            chip.Hear(BusFrame.Numbered(error + 100));
            chip.IndexError = error;
            Check.Equal(BusFrame.Numbered(error).ToString() + " " + BusFrame.Numbered(error + 100).ToString() + " ",
                bench.Take() + bench.Take());
        }
    }

    private static byte[] Pattern(int length, int seed)
    {
        byte[] data = new byte[length];
        for (int i = 0; i < length; i++)
        {
            data[i] = (byte)(0x80 + (seed * 7) + (i * 13));
        }

        return data;
    }
}
