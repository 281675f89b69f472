using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using DbcGate.Compiler;
using DbcGate.Dbc;
using DbcGate.Gateway.Net;

namespace DbcGate.Cli.Running;

/// <summary>A PC's way to the UDP target.</summary>
internal sealed class UdpSocket : IDatagramSocket, IDisposable
{
    /// <summary>UDP cannot ask a sender to slow down, and an unchecked replay overruns a receiver's buffer within milliseconds.</summary>
    private const int PacedDatagramsPerMs = 2;
    private const int PacedBurst = 8;

    private readonly Socket _socket;
    private readonly IPEndPoint _target;
    private readonly bool _isPaced;
    private readonly Action<string> _log;
    private long _burstStart;
    private int _inBurst;
    private bool _hasComplained;

    public UdpSocket(HostPort target, bool isPaced, Action<string> log)
    {
        try
        {
            var address = IPAddress.TryParse(target.Host, out var literal)
                ? literal
                : Dns.GetHostAddresses(target.Host).OrderBy(one => one.AddressFamily != AddressFamily.InterNetwork).First();
            _target = new IPEndPoint(address, target.Port);
            _socket = new Socket(address.AddressFamily, SocketType.Dgram, ProtocolType.Udp) { EnableBroadcast = true };
        }
        catch (Exception failure) when (failure is SocketException or InvalidOperationException or ArgumentException)
        {
            throw InputException.At(
                target.ToString(), RunCode.Network, $"this UDP target cannot be used ({failure.Message}); check the address");
        }

        _isPaced = isPaced;
        _log = log;
    }

    public bool Send(byte[] data, int count)
    {
        if (_isPaced && ++_inBurst > PacedBurst)
        {
            var rest = TimeSpan.FromMilliseconds(PacedBurst / PacedDatagramsPerMs) - Stopwatch.GetElapsedTime(_burstStart);
            Thread.Sleep(Math.Max((int)Math.Round(rest.TotalMilliseconds), 0));
            (_burstStart, _inBurst) = (Stopwatch.GetTimestamp(), 1);
        }

        try
        {
            return _socket.SendTo(data.AsSpan(0, count), _target) == count;
        }
        catch (SocketException failure)
        {
            if (!_hasComplained)
            {
                _hasComplained = true;
                _log($"UDP target {_target}: {failure.Message.TrimEnd('.')}.");
            }

            return false;
        }
    }

    public void Dispose() => _socket.Dispose();
}
