using System.Net;
using System.Net.Sockets;

namespace DbcGate.Cli.Tests.Running;

/// <summary>Stands before a loopback broker: it hangs up on the first connections, then passes one through.</summary>
internal sealed class LateRelay : IDisposable
{
    private const int Refusals = 4;

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);

    public LateRelay(int brokerPort)
    {
        _listener.Start();
        _ = RelayAsync(brokerPort);
    }

    public string Address => _listener.LocalEndpoint.ToString();

    public void Dispose() => _listener.Dispose();

    private async Task RelayAsync(int brokerPort)
    {
        for (var i = 0; i < Refusals; i++)
        {
            (await _listener.AcceptTcpClientAsync()).Dispose();
        }

        using var gateway = await _listener.AcceptTcpClientAsync();
        using var broker = new TcpClient("127.0.0.1", brokerPort);
        await Task.WhenAny(gateway.GetStream().CopyToAsync(broker.GetStream()), broker.GetStream().CopyToAsync(gateway.GetStream()));
    }
}
