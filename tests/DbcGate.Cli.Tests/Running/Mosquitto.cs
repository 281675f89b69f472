using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace DbcGate.Cli.Tests.Running;

/// <summary>A real Mosquitto on a free loopback port. The test is skipped where it is not installed.</summary>
internal sealed class Mosquitto : IDisposable
{
    private readonly string _program = Places.Program("mosquitto");
    private readonly Scratch _scratch = new();
    private readonly string _configuration;
    private Process _process;

    /// <param name="settings">Lines of mosquitto.conf for the listener.</param>
    public Mosquitto(string settings = "allow_anonymous true")
    {
        // Started as root, it would become a user that cannot read the test's files. Without a queue limit, a slow test loses nothing.
        _configuration = _scratch.Write(
            "mosquitto.conf",
            $"user {Environment.UserName}\nlog_dest none\nmax_queued_messages 0\nlistener {Port} 127.0.0.1\n{settings}\n");
        Start();
    }

    public int Port { get; } = FreePort();

    public string Address => $"127.0.0.1:{Port}";

    /// <summary>Below the range that the system hands out, so that no other socket gets it while the broker is down.</summary>
    public static int FreePort()
    {
        for (var tries = 0; ; tries++)
        {
            using var listener = new TcpListener(IPAddress.Loopback, Random.Shared.Next(20_000, 32_000));
            try
            {
                listener.Start();
                return ((IPEndPoint)listener.LocalEndpoint).Port;
            }
            catch (SocketException) when (tries < 20)
            {
            }
        }
    }

    public void Start()
    {
        _process = Process.Start(_program, ["-c", _configuration]);
        Assert.True(SpinWait.SpinUntil(IsListening, TimeSpan.FromSeconds(30)), "Mosquitto did not start.");
    }

    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
        _scratch.Dispose();
    }

    private bool IsListening()
    {
        try
        {
            new TcpClient("127.0.0.1", Port).Dispose();
            return true;
        }
        catch (SocketException)
        {
            Thread.Sleep(10);
            return false;
        }
    }
}
