using DbcGate.Codec;
using DbcGate.Gateway.Can;

namespace DbcGate.Cases;

[Cases]
public static class FrameQueueCases
{
    private const int All = int.MaxValue;

    [Case]
    public static void Frames_keep_their_order_and_bytes_as_the_queue_wraps()
    {
        var driver = new EventDriverModel();
        FrameQueue queue = Started(driver);
        for (int first = 0; first < 400; first += 10)
        {
            Burst(driver, first, 10, All);
            FrameBatch batch = Take(queue, 16);

            Check.Equal(10, batch.Count, "frames");
            for (int i = 0; i < batch.Count; i++)
            {
                Check.Equal(first + i, batch.IdAt(i), "identifier");
                Check.Equal(8, batch.LengthAt(i), "length");
                Check.Equal((first + i) & 0xFF, batch.Words[i] >>> 56, "last byte");
            }
        }

        Check.Equal(0, queue.Health.Overflows, "overflows");
    }

    [Case]
    public static void A_remote_frame_has_no_bytes()
    {
        var driver = new EventDriverModel();
        FrameQueue queue = Started(driver);
        Burst(driver, FrameId.Remote | FrameId.Extended | FrameId.Mask, 1, All);

        FrameBatch batch = Take(queue, 4);

        Check.Equal(0x7FFFFFFF, batch.IdAt(0), "identifier");
        Check.Equal(0, batch.LengthAt(0), "length");
    }

    [Case]
    public static void A_ring_that_dropped_frames_is_counted()
    {
        var driver = new EventDriverModel();
        FrameQueue queue = Started(driver);
        Burst(driver, 0, 21, All);

        Check.Equal(16, Take(queue, 32).Count, "frames");
        Check.Equal(1, queue.Health.Overflows, "overflows");
    }

    [Case]
    public static void A_full_queue_pauses_the_driver_until_the_loop_has_emptied_it()
    {
        var driver = new EventDriverModel();
        FrameQueue queue = Started(driver);
        for (int first = 0; first < 500; first += 10)
        {
            Burst(driver, first, 10, All);
        }

        Check.Equal(100, Take(queue, 100).Count, "the first batch");
        queue.Wait(10);
        Check.True(!driver.Listening, "a pause while frames wait");
        FrameBatch rest = Take(queue, 100);
        Check.Equal(30, rest.Count, "the rest, with the two that were left in the ring");
        Check.Equal(129, rest.IdAt(29), "the newest");
        queue.Wait(10);
        Check.True(driver.Listening, "listening again");

        Burst(driver, 900, 1, All);
        Check.Equal(900, Take(queue, 100).IdAt(0), "the next frame");
        Check.Equal(1, queue.Health.Overflows, "overflows");
    }

    [Case]
    public static void However_frames_events_and_turns_interleave_the_waiting_events_stay_bounded_and_frames_keep_coming()
    {
        const int LongestBurst = 40;
        for (int seed = 1; seed <= 6; seed++)
        {
            var driver = new EventDriverModel { EventsPerMs = seed };
            FrameQueue queue = Started(driver);
            int late = 0;
            for (int round = 0, random = seed; round < 400; round++)
            {
                random = ((random * 1103) + 12345) & 0xFFFFF;
                Burst(driver, 0, (random >> 8) % (seed % 2 == 0 ? LongestBurst : 8), (random >> 4) & 1);
                int taken = Take(queue, 16).Count;
                late += round >= 300 ? taken : 0;
                if (taken == 0)
                {
                    queue.Wait(1);
                }

                Check.True(driver.PendingEvents <= FrameQueue.BacklogLimit + LongestBurst, "the bound on waiting events");
            }

            Check.True(late > 0, "frames in the last rounds");
            Check.True(queue.Health.Overflows > 1, "pauses being counted");
        }
    }

    [Case]
    public static void Nothing_is_sent_unless_the_gateway_file_allows_it()
    {
        var driver = new EventDriverModel();

        Check.True(!new FrameQueue(driver, false).Send(0x123, new byte[8], 8), "a refusal");
        Check.Equal(-1, driver.SentId, "what reached the driver");
    }

    [Case]
    public static void Only_classic_data_frames_are_sent_and_at_their_own_length()
    {
        var driver = new EventDriverModel();
        var queue = new FrameQueue(driver, true);

        Check.True(!queue.Send(0x123, new byte[64], 12), "refusing 12 bytes");
        Check.True(!queue.Send(0x123, new byte[64], 8 | FrameBatch.Fd), "refusing CAN FD");
        Check.True(!queue.Send(0x123 | FrameId.Remote, new byte[8], 0), "refusing a remote frame");
        Check.Equal(-1, driver.SentId, "what reached the driver");
        Check.True(queue.Send(0x123, [1, 2, 3, 4, 5, 6, 7, 8], 3), "sending");
        Check.Equal([1, 2, 3], driver.SentData);
    }

    private static FrameQueue Started(EventDriverModel driver)
    {
        var queue = new FrameQueue(driver, false);
        Take(queue, 1);
        return queue;
    }

    private static void Burst(EventDriverModel driver, int firstId, int frames, int eventsHandled)
    {
        for (int i = 0; i < frames; i++)
        {
            driver.Arrive(firstId + i);
        }

        driver.RaiseEvents(eventsHandled);
    }

    private static FrameBatch Take(FrameQueue queue, int most)
    {
        var batch = new FrameBatch(most, 0);
        queue.Receive(batch, 0);
        return batch;
    }
}
