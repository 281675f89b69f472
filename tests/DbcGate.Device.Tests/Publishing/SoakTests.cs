using DbcGate.Cases;
using DbcGate.Codec;
using DbcGate.Compiler.Budgets;

namespace DbcGate.Device.Tests.Publishing;

public class SoakTests
{
    private const long DayMs = 24 * 3_600_000;

    [Theory]
    [InlineData(24)]
    [InlineData(25)]
    public void A_simulated_day_of_faults_ends_with_memory_flat_and_every_frame_accounted_for(int seed)
    {
        var random = new Random(seed);
        var bus = new RandomBus(seed) { IsUnruly = true };
        var plan = bus.Plan.With("M0", message => message with { IsEvent = true }).With(SettingKey.EventQueue, 16);
        var rig = new GatewayRig(plan.Bytes(), new BrokerModel(), false, bus.CarriesFd);
        rig.Mqtt.Handler = _ => { };
        var heapAtStart = HeapModel.Device.BytesOf([rig.Gateway]);
        long frames = 0;
        var faults = 0;
        while (rig.NowMs < DayMs)
        {
            StartFault(rig, faults++ % 9, random);
            frames += Drive(bus, rig, random, random.Next(1000, 60_000));
            (rig.Mqtt.IsAbsent, rig.Mqtt.IsBusy, rig.Mqtt.Verdict) = (false, false, 0);
            if (rig.Mqtt.IsSilent)
            {
                rig.Mqtt.IsSilent = false;
                rig.Mqtt.Cut();
            }

            frames += Drive(bus, rig, random, random.Next(200_000));
            rig.CheckAccounts();
        }

        var counters = rig.Counters;
        Assert.True(rig.Gateway.Finish(30_000));
        Assert.InRange(faults, 500, 1000);
        Assert.Equal(frames, counters.Received);
        Assert.Equal(frames, counters.Settled);
        Assert.All(
            [counters.LostOffline, counters.LostBusy, counters.LostEvents, counters.LostFault, counters.Republished],
            count => Assert.True(count > 0));

        // All that may have been added is the text of the last fault and the last complaint.
        Assert.InRange(HeapModel.Device.BytesOf([rig.Gateway]) - heapAtStart, 0, 512);
    }

    private static void StartFault(GatewayRig rig, int kind, Random random)
    {
        rig.Mqtt.IsAbsent = kind == 0;
        rig.Mqtt.Verdict = kind == 1 ? 5 : 0;
        rig.Mqtt.IsSilent = kind == 2;
        rig.Mqtt.IsBusy = kind == 3;
        rig.Mqtt.Inject(kind == 4 ? [0x30, 0xFF, 0xFF, 0x7F] : []);
        rig.BatchFaults = kind == 5 ? 2 : 0;
        rig.BusFaults = kind == 6 ? 3 : 0;
        rig.DateUs = kind == 7 ? random.NextInt64(2_000_000_000_000_000) : rig.DateUs;
        rig.UptimeShiftMs -= kind == 8 ? 1L << 32 : 0;
        if (kind <= 1)
        {
            rig.Mqtt.Cut();
        }
    }

    private static long Drive(RandomBus bus, GatewayRig rig, Random random, int durationMs)
    {
        long frames = 0;
        for (var endMs = rig.NowMs + durationMs; rig.NowMs < endMs; frames++)
        {
            var (_, id, payload) = bus.NextFrame();
            rig.Hear(rig.NowMs + random.Next(200), id, payload);
        }

        return frames;
    }
}
