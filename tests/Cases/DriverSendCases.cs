using DbcGate.Codec;
using DbcGate.Gateway.Can;

namespace DbcGate.Cases;

/// <summary>Nothing reaches the bus through the SPI drivers but what was allowed and asked for, once and in time.</summary>
[Cases]
public static class DriverSendCases
{
    [Case]
    public static void By_default_a_chip_never_drives_the_bus_even_through_a_restart()
    {
        foreach (ChipBench bench in ChipBench.Both(ChipBench.Classic()))
        {
            bench.Start().Chip.PowerOn();
            bench.Run(400);

            Check.Equal("listen-only", bench.Chip.Mode);
            ExpectRefusal(bench, 0x100, 8);
            Check.True(!bench.Chip.EverDroveBus, "silence");
        }
    }

    [Case]
    public static void Acknowledging_does_not_allow_sending()
    {
        BusSettings settings = ChipBench.Classic();
        settings.Acknowledge = true;
        foreach (ChipBench bench in ChipBench.Both(settings))
        {
            Check.Equal(bench.Chip is Mcp2515Model ? "normal" : "restricted", bench.Start().Chip.Mode);
            ExpectRefusal(bench, 0x100, 8);
        }
    }

    [Case]
    public static void Every_identifier_bit_length_and_kind_is_sent_once()
    {
        foreach (ChipBench bench in ChipBench.Both(Sending(ChipBench.Classic())))
        {
            bench.Start();
            for (int i = 0; i < 40; i++)
            {
                byte[] data = new byte[i % 9];
                for (int k = 0; k < data.Length; k++)
                {
                    data[k] = (byte)(0xF0 - i - k);
                }

                var frame = new BusFrame(1 << (i < 11 ? i : i - 11), i >= 11, data) { Remote = i % 7 == 3 };
                bench.Chip.Sent = "";
                Check.True(bench.Send(frame), "acceptance");
                Check.Equal("", bench.Run(20));
                Check.Equal(frame.ToString() + " ", bench.Chip.Sent);
            }

            Check.Equal(0, bench.Health.Withdrawals, "withdrawals");
        }
    }

    [Case]
    public static void A_CAN_FD_frame_is_padded_with_zeros_to_the_next_length()
    {
        ChipBench bench = ChipBench.Mcp2518Fd(Sending(ChipBench.Fd())).Start();
        byte[] data = new byte[64];
        for (int i = 0; i < 64; i++)
        {
            data[i] = 0xEE;
        }

        for (int i = 0; i < 5; i++)
        {
            bench.Chip.Sent = "";
            Check.True(bench.Bus.Send(0x123, data, 64 | FrameBatch.Fd) && bench.Bus.Send(0x124, data, 9 | FrameBatch.Fd), "acceptance");
            Check.Equal("123##" + new string('E', 128) + " 124##EEEEEEEEEEEEEEEEEE000000 ", bench.Chip.Sent);
        }
    }

    [Case]
    public static void An_impossible_frame_is_refused()
    {
        foreach (ChipBench bench in ChipBench.Both(Sending(ChipBench.Classic())))
        {
            ExpectRefusal(bench, 0x100, 8);
            bench.Start();
            ExpectRefusal(bench, 0x800, 8);
            ExpectRefusal(bench, -1, 8);
            ExpectRefusal(bench, 0x100, 9);
            ExpectRefusal(bench, 0x100, -1);
            ExpectRefusal(bench, 0x100, 8 | FrameBatch.Fd);
            Check.True(!bench.Bus.Send(0x100, new byte[2], 3), "a refusal of missing bytes");
        }

        ChipBench fd = ChipBench.Mcp2518Fd(Sending(ChipBench.Fd())).Start();
        ExpectRefusal(fd, 0x100, 65 | FrameBatch.Fd);
        ExpectRefusal(fd, 0x100, 12);
        ExpectRefusal(fd, 0x100 | FrameId.Remote, 8 | FrameBatch.Fd);
    }

    [Case]
    public static void Waiting_frames_leave_in_order_and_a_full_chip_refuses_more()
    {
        foreach (ChipBench bench in ChipBench.Both(Sending(ChipBench.Classic())))
        {
            bench.Start().Chip.BusTakesFrames = false;
            string accepted = "";
            for (int i = 0; i < 6; i++)
            {
                accepted += bench.Send(BusFrame.Numbered(i)) ? BusFrame.Numbered(i).ToString() + " " : "";
            }

            LetBusRun(bench);
            Check.Equal(bench.Chip is Mcp2515Model ? "100#0000 100#0001 100#0002 " : "100#0000 100#0001 100#0002 100#0003 ", accepted);
            Check.Equal(accepted, bench.Chip.Sent);
        }
    }

    [Case]
    public static void A_frame_that_nobody_acknowledges_is_never_sent_late()
    {
        foreach (ChipBench bench in ChipBench.Both(Sending(ChipBench.Classic())))
        {
            bench.Start().Chip.BusTakesFrames = false;
            Check.True(bench.Send(BusFrame.Numbered(1)) && bench.Send(BusFrame.Numbered(2)), "acceptance");
            bench.Run(500);

            ExpectOnlyNewFrames(bench);
        }
    }

    [Case]
    public static void A_frame_that_met_bus_off_is_not_sent_after_it()
    {
        foreach (ChipBench bench in ChipBench.Both(Sending(ChipBench.Classic())))
        {
            bench.Start().Chip.BusTakesFrames = false;
            Check.True(bench.Send(BusFrame.Numbered(1)), "acceptance");
            bench.Chip.SetErrors(256, 0);
            bench.Take();
            bench.Chip.SetErrors(0, 0);

            ExpectOnlyNewFrames(bench);
        }
    }

    [Case]
    public static void A_frame_that_only_waits_its_turn_is_not_taken_back()
    {
        foreach (ChipBench bench in ChipBench.Both(Sending(ChipBench.Classic())))
        {
            bench.Start().Run(240);
            bench.Chip.BusTakesFrames = false;
            Check.True(bench.Send(BusFrame.Numbered(1)), "acceptance");
            bench.Run(200);

            LetBusRun(bench);
            Check.Equal("100#0001 ", bench.Chip.Sent);
        }
    }

    [Case]
    public static void A_full_FIFO_of_received_frames_leaves_those_to_send_alone()
    {
        ChipBench bench = ChipBench.Mcp2518Fd(Sending(ChipBench.Fd())).Start();
        bench.Chip.BusTakesFrames = false;
        for (int i = 0; i < 30; i++)
        {
            Check.True(bench.Send(BusFrame.Numbered(i)) == i < 4, "acceptance of four");
            bench.Chip.Hear(new BusFrame(0x200, false, new byte[64]) { Fd = true });
        }

        LetBusRun(bench);
        Check.Equal("100#0000 100#0001 100#0002 100#0003 ", bench.Chip.Sent);
        Check.Equal(24, bench.Receive(), "frames kept");
    }

    private static BusSettings Sending(BusSettings settings)
    {
        settings.MayTransmit = true;
        return settings;
    }

    private static void LetBusRun(ChipBench bench)
    {
        bench.Chip.BusTakesFrames = true;
        bench.Chip.RunBus();
    }

    private static void ExpectOnlyNewFrames(ChipBench bench)
    {
        LetBusRun(bench);
        string early = bench.Send(BusFrame.Numbered(3)) ? "100#0003 " : "";
        bench.Run(300);
        Check.True(bench.Send(BusFrame.Numbered(4)), "acceptance afterwards");
        Check.Equal(early + "100#0004 ", bench.Chip.Sent);
        Check.Equal(1, bench.Health.Withdrawals, "withdrawals");
    }

    /// <summary>A refusal must not even touch the chip.</summary>
    private static void ExpectRefusal(ChipBench bench, int id, int length)
    {
        int before = bench.Chip.Transfers;
        Check.True(!bench.Bus.Send(id, new byte[80], length), "a refusal");
        Check.Equal(before, bench.Chip.Transfers, "transfers");
    }
}
