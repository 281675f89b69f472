using System;
using System.Threading;
using DbcGate.Codec;
using DbcGate.Gateway;
using DbcGate.Gateway.Can;
using DbcGate.Gateway.Net;
using DbcGate.Gateway.Output;
using DbcGate.Gateway.Session;
using DbcGate.Gateway.Supervision;
using nanoFramework.Runtime.Native;

namespace DbcGate.Firmware;

/// <summary>Puts the gateway together for its supervisor. A family of boards adds its bus, network and place for the note.</summary>
internal abstract class Board : IBoard, ISupervised
{
    protected GatewayLoop? Loop;

    private ThreadedLink? _link;

    public long UptimeMs => Environment.TickCount64;

    public virtual long StopwatchUs => Environment.TickCount64 * 1000;

    public abstract string? Note { get; set; }

    public int Turns => Loop is GatewayLoop loop ? loop.Turns : 0;

    public abstract Network OpenNetwork();

    public void Sleep(int ms) => Thread.Sleep(ms);

    public void Start(ThreadStart work) => new Thread(work) { Priority = ThreadPriority.Highest }.Start();

    public void Log(string line) => Console.WriteLine(line);

    public void Reboot() => Power.RebootDevice();

    public bool LinkHasMoved() => _link == null || _link.HasMoved();

    public void Load(string? lastRestart)
    {
        Loop = OpenLoop(lastRestart);

        // Loading leaves holes, in which a small heap would soon find no room for a stack frame.
        _ = nanoFramework.Runtime.Native.GC.Run(compactHeap: true);
        _link?.Start();
    }

    public virtual void Run() => Loop!.Run();

    public virtual void Unload(Exception failure) => Loop = null;

    protected abstract ICanBus OpenBus(Settings settings);

    protected virtual Table LoadTable() => Table.Load(Payload.Bytes(PayloadNames.Table));

    protected virtual Feature? OpenUpdater(Settings settings, IPlatform platform) => null;

    private GatewayLoop OpenLoop(string? lastRestart)
    {
        Blueprint plan = Plan(lastRestart, out BoardPlatform platform);
        _link = platform.Link;
        return new GatewayLoop(plan, OpenBus(plan.Settings), platform, OpenUpdater(plan.Settings, platform));
    }

    /// <summary>A method of its own, so that the table is garbage before the loop takes its memory.</summary>
    private Blueprint Plan(string? lastRestart, out BoardPlatform platform)
    {
        Table table = LoadTable();
        platform = new BoardPlatform(table.Settings, this, lastRestart);
        return new Blueprint(table, platform);
    }
}
