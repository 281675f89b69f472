using System;
using DbcGate.Codec;
using DbcGate.Gateway;

namespace DbcGate.DeviceBenchmark;

/// <summary>The real gateway, connected and ready for a drive.</summary>
internal sealed class GatewayRun
{
    private readonly GatewayLoop _loop;
    private readonly Drive _drive;
    private readonly Bench _bench;

    public GatewayRun(Table table, Drive drive, Bench bench)
    {
        _drive = drive;
        _bench = bench;
        drive.Next = drive.Arrived = 0;
        _loop = new GatewayLoop(table, drive, bench);
        for (int step = 0; step < 100 && !_loop.IsReady; step++)
        {
            bench.NowMs += GatewayLoop.ServiceMs;
            _loop.Step();
        }
    }

    public void Play(int firstTick, int endTick)
    {
        Drive drive = _drive;
        for (int tick = firstTick; tick < endTick; tick++)
        {
            _bench.NowMs += Drive.TickMs;
            int arrived = drive.Arrived = drive.TickEnds[tick];
            do
            {
                _loop.Step();
            }
            while (drive.Next < arrived);
        }

        if (_bench.WasClosed || !_loop.IsReady)
        {
            throw new InvalidOperationException("The gateway did not stay connected.");
        }
    }

    public void Finish() => _loop.Finish(timeoutMs: 0);
}
