using System;
using DbcGate.Codec;
using DbcGate.Gateway;

namespace DbcGate.DeviceBenchmark;

/// <summary>The real gateway on a drive.</summary>
internal sealed class GatewayRun
{
    private readonly GatewayLoop _loop;
    private readonly Drive _drive;
    private readonly Bench _bench;

    public GatewayRun(Table table, Drive drive, Bench bench)
    {
        _drive = drive;
        _bench = bench;
        drive.Next = drive.Waiting = 0;
        _loop = new GatewayLoop(table, drive, bench);
    }

    public GatewayRun Connect()
    {
        for (int step = 0; step < 100 && !_loop.IsReady; step++)
        {
            _bench.NowMs += GatewayLoop.ServiceMs;
            _loop.Step();
        }

        return this;
    }

    public void Play(int firstTick, int endTick)
    {
        Drive drive = _drive;
        Bench bench = _bench;
        GatewayLoop loop = _loop;
        int[] tickEnds = drive.TickEnds;
        for (int tick = firstTick; tick < endTick; tick++)
        {
            bench.NowMs += Drive.TickMs;
            drive.Waiting = tickEnds[tick] - drive.Next;
            do
            {
                loop.Step();
            }
            while (drive.Waiting != 0);
        }

        if (_bench.WasClosed || !_loop.IsReady)
        {
            throw new InvalidOperationException("The gateway did not stay connected.");
        }
    }

    public void Finish() => _loop.Finish(timeoutMs: 0);
}
