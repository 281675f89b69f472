using System;
using DbcGate.Gateway;
using DbcGate.Gateway.Can;

#pragma warning disable CA2201 // The bus throws what the runtime does.

namespace DbcGate.Cases;

[Cases]
public static class VitalsCases
{
    [Case]
    public static void The_stats_give_the_share_of_time_spent_working()
    {
        var bus = new SlowBus { ReadMs = 5 };
        GatewayRig rig = bus.Start();
        bus.RunUntil(22_500);
        Check.Contains("\"load\":0.25,\"longest_pause_ms\":20,", rig.Last("dbcgate/stats").Payload);

        bus.ReadMs = 0;
        bus.RunUntil(42_500);
        Check.Contains("\"load\":0.00,", rig.Last("dbcgate/stats").Payload);
    }

    [Case]
    public static void The_longest_pause_is_that_since_the_last_report()
    {
        var bus = new SlowBus();
        GatewayRig rig = bus.Start();
        bus.RunUntil(5000);
        rig.NowMs += 680;
        bus.RunUntil(13_000);
        Check.Contains("\"longest_pause_ms\":700,", rig.Last("dbcgate/stats").Payload);

        bus.RunUntil(23_000);
        Check.Contains("\"longest_pause_ms\":20,", rig.Last("dbcgate/stats").Payload);
    }

    [Case]
    public static void The_stats_say_why_the_board_restarted_as_text()
    {
        var bus = new SlowBus();
        GatewayRig rig = bus.Start();
        bus.RunUntil(2500);
        Check.Contains("\"last_restart\":null,", rig.Last("dbcgate/stats").Payload);

        rig.LastRestart = "No \"heap\" left.";
        bus.RunUntil(12_500);
        Check.Contains("\"last_restart\":\"No \\\"heap\\\" left.\",", rig.Last("dbcgate/stats").Payload);
    }

    [Case]
    public static void An_exhausted_heap_ends_the_loop_at_once()
    {
        var bus = new SlowBus { Failure = new OutOfMemoryException() };
        GatewayRig rig = bus.Start();

        Check.True(Check.Throws(rig.Gateway.Run) == bus.Failure, "that the loop throws what it caught");
        Check.Equal(1, rig.Counters.Restarts);
    }

    [Case]
    public static void Other_exceptions_end_the_loop_only_after_ten_seconds_on_end()
    {
        var failure = new InvalidOperationException("a planted fault");
        var bus = new SlowBus { Failure = failure };
        GatewayRig rig = bus.Start();
        bus.RunUntil(9000);
        bus.Failure = null;
        bus.RunUntil(11_000);
        bus.Failure = failure;

        Check.True(Check.Throws(rig.Gateway.Run) == failure, "that the loop throws what it caught");
        Check.True(rig.NowMs >= 21_000 && rig.NowMs < 21_100, "ten seconds from the second streak's start");
        Check.Equal(1, rig.Logged.Count, "lines logged");
    }

    [Case]
    public static void The_loop_rests_only_when_a_batch_was_not_full_and_nothing_is_due()
    {
        // The fourth batch has a change and no time to publish it.
        var bus = new ScriptedBus([0, GatewayLoop.BatchFrames, 5, 1, 0, 0], hurried: 3);
        var rig = new GatewayRig(CaseData.Bytes("Policy"), new BrokerModel(), false, driver: bus);

        Check.True(Check.Throws(rig.Gateway.Run) is OutOfMemoryException, "that the script ends the loop");
        Check.Equal("0 rest 32 5 rest 1 0 rest 0 rest rest ", bus.Story);
        Check.Equal(1, rig.Counters.Published);
    }

    /// <summary>Gives batches of these sizes, all of unknown frames but the hurried one, and then ends the loop.</summary>
    private sealed class ScriptedBus(int[] sizes, int hurried) : ICanBus
    {
        public string Story = "";

        private int _next;

        public bool CarriesFd => false;

        public BusHealth Health { get; } = new();

        public void Receive(FrameBatch batch, long timeUs)
        {
            int size = _next < sizes.Length ? sizes[_next] : throw new OutOfMemoryException();
            Story += size.ToString() + " ";
            while (batch.Count < size)
            {
                batch.Add(_next == hurried ? 1 : 0x7AB, new byte[8], 0, 8, timeUs);
            }

            batch.SpareRecords = _next++ == hurried ? 0 : batch.SpareRecords;
        }

        public void Wait(int timeoutMs) => Story += "rest ";

        public bool Send(int id, byte[] data, int length) => false;
    }

    /// <summary>A silent bus whose reading takes time, or throws.</summary>
    private sealed class SlowBus : ICanBus
    {
        public int ReadMs;
        public Exception Failure;

        private GatewayRig _rig;

        public bool CarriesFd => false;

        public BusHealth Health { get; } = new();

        public GatewayRig Start() => _rig = new GatewayRig(CaseData.Bytes("Policy"), new BrokerModel(), false, driver: this);

        /// <summary>Starts a step every 20 ms.</summary>
        public void RunUntil(long untilMs)
        {
            for (long atMs = _rig.NowMs; atMs < untilMs; _rig.NowMs = atMs += 20)
            {
                _rig.Gateway.Step();
            }
        }

        public void Receive(FrameBatch batch, long timeUs)
        {
            _rig.NowMs += ReadMs;
            if (Failure != null)
            {
                throw Failure;
            }
        }

        public void Wait(int timeoutMs) => _rig.NowMs += timeoutMs;

        public bool Send(int id, byte[] data, int length) => false;
    }
}
