using System.Text;
using DbcGate.Codec;
using DbcGate.Compiler;
using DbcGate.Dbc;
using DbcGate.Dbc.Tables;
using DbcGate.Gateway;
using DbcGate.Gateway.Net;

namespace DbcGate.Cli.Running;

/// <summary>The firmware on this PC, from its table to its summary.</summary>
internal sealed class HostGateway(Terminal terminal, TablePlan plan)
{
    private const string BrokerMark = "MQTT broker";
    private const string RetryMark = ". Trying again.";

    /// <summary>The first records of a replay should not be lost just because the login takes a moment.</summary>
    private const int LoginWaitMs = 1000;
    private const int FastLoginWaitMs = 5000;
    private const int InterruptedWaitMs = 1500;

    /// <summary>A PC queues frames while it waits for a send, so it can wait longer than a board.</summary>
    private const int SendPatienceMs = 100;

    private string? _brokerProblem;
    private bool _isQuiet;

    public HostPort? Broker { get; init; }

    public HostPort? UdpTarget { get; init; }

    public bool IsFast { get; init; }

    /// <summary>The plan's, as options have changed them. They stay out of the table, so that it keeps its checksum.</summary>
    public TableSettings Settings { get; init; } = plan.Settings;

    /// <summary>Runs until the bus ends. With no output named, it publishes to an embedded broker and prints what that receives.</summary>
    public async Task<int> RunAsync(Func<HostBus> openBus, CancellationToken cancellation)
    {
        // Two runs on one PC must not take each other's session.
        var settings = Settings.Copy();
        settings.Set(
            SettingKey.MqttClientId, settings.AsRead().Text(SettingKey.MqttClientId) ?? $"dbcgate-{Random.Shared.NextInt64(1L << 48):x12}");
        var table = Table.Load(TableWriter.Write(plan)).With(settings.AsRead());
        var login = Broker is null ? null : new BrokerLogin(table.Settings, terminal.Environment);
        using var bus = openBus();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        await using var embedded = Broker is null && UdpTarget is null
            ? await EmbeddedBroker.StartAsync((topic, payload) => Print(topic, payload, stop))
            : null;
        if (embedded is not null)
        {
            terminal.Error.WriteLine($"An embedded broker listens on {embedded.Address}, and receives:");
        }

        return await Recordings.LongWork.Start(() => Run(table, bus, Broker ?? embedded?.Address, login, stop.Token));
    }

    private static string Summary(GatewayLoop gateway, HostBus bus)
    {
        var counters = gateway.Counters;
        (long Count, string Name)[] parts =
        [
            (counters.Unchanged, "unchanged"), (counters.Superseded, "superseded"), (counters.Unknown, "unknown"),
            (counters.Remote, "remote"),
            (counters.Empty, "without a signal"), (counters.LostOffline, "lost while the broker was away"),
            (counters.LostBusy, "lost while the broker was busy"), (counters.LostUdp, "lost on UDP"),
            (counters.LostEvents, "lost from the event queue"),
            (counters.LostFault, "lost in a restart"), (gateway.Waiting, "never confirmed"),
        ];
        return $"{Plural.Of(counters.Received, "frame")}: {counters.Published:N0} published"
            + string.Concat(parts.Where(part => part.Count > 0).Select(part => $", {part.Count:N0} {part.Name}"))
            + (bus.Health.Overflows > 0 ? $". {bus.Health.Overflows:N0} more were lost on the way in." : ".");
    }

    private int Run(Table table, HostBus bus, HostPort? broker, BrokerLogin? login, CancellationToken cancellation)
    {
        using var udp = UdpTarget is null ? null : new UdpSocket(UdpTarget, IsFast, terminal.Error.WriteLine);
        using var socket = broker is null ? null : new BrokerSocket(broker, login);
        var link = socket is null ? null : new ThreadedLink(socket, IsFast ? Timeout.Infinite : SendPatienceMs);
        try
        {
            var platform = new HostPlatform(HostPlatform.DeviceIdFrom(terminal.Environment), login, line => Log(line, broker))
            {
                Broker = link,
                Udp = udp,
            };
            var gateway = new GatewayLoop(table, bus, platform);
            var isDelivered = Feed(gateway, bus, broker, cancellation)
                && gateway.Finish(cancellation.IsCancellationRequested ? InterruptedWaitMs : Replay.BrokerPatienceMs);
            terminal.Error.WriteLine(Summary(gateway, bus));
            bus.ThrowIfFailed();
            if (!isDelivered && !cancellation.IsCancellationRequested)
            {
                throw InputException.At(broker!.ToString(), RunCode.Network, "the last values could not be delivered");
            }

            return gateway.Counters.LostUdp + gateway.Counters.LostFault > 0 && IsFast ? ExitCode.BadInput : ExitCode.Done;
        }
        finally
        {
            link?.Stop();
        }
    }

    /// <summary>False if a fast replay had to give up on the broker.</summary>
    private bool Feed(GatewayLoop gateway, HostBus bus, HostPort? broker, CancellationToken cancellation)
    {
        var replay = new Replay(gateway, bus, cancellation);
        _isQuiet = IsFast;
        if (!replay.AwaitBroker(IsFast ? FastLoginWaitMs : LoginWaitMs) && IsFast && !cancellation.IsCancellationRequested)
        {
            throw InputException.At(
                broker!.ToString(), RunCode.Network, $"cannot use this {BrokerMark}: {_brokerProblem ?? "it does not answer"}");
        }

        _isQuiet = false;
        if (IsFast)
        {
            return replay.RunFast();
        }

        if (!bus.IsLive)
        {
            replay.RunInTime();
        }

        while (!bus.HasEnded && !cancellation.IsCancellationRequested)
        {
            if (!gateway.Step())
            {
                gateway.Rest();
            }
        }

        return true;
    }

    private void Log(string line, HostPort? broker)
    {
        if (line.StartsWith(BrokerMark, StringComparison.Ordinal))
        {
            _brokerProblem = line[(BrokerMark.Length + 2)..].Replace(RetryMark, "");
            line = $"{BrokerMark} {broker}{line[BrokerMark.Length..]}";
        }

        if (!_isQuiet)
        {
            terminal.Error.WriteLine(Printable.Line(line));
        }
    }

    private void Print(string topic, byte[] payload, CancellationTokenSource stop)
    {
        try
        {
            lock (stop)
            {
                terminal.ThrowIfOutputIsClosed();
                terminal.Output.Write([.. Encoding.UTF8.GetBytes(topic), (byte)' ', .. payload, (byte)'\n']);
            }
        }
        catch (Exception failure) when (failure is IOException or OperationCanceledException)
        {
            // Whoever read the output has gone.
            stop.Cancel();
        }
    }
}
