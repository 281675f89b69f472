using System;
using System.IO;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using System.Threading;
using DbcGate.Codec;
using DbcGate.Gateway.Net;

namespace DbcGate.Firmware;

/// <summary>TCP or TLS to the broker. nanoFramework's exceptions carry no text, so each step says what its failure means.</summary>
internal sealed class BrokerSocket(Network network, Table table) : ISocket
{
    private const int TimeoutMs = 5000;
    private const int DateWaitSeconds = 15;

    private readonly string _host = table.Settings.Text(SettingKey.MqttHost)!;
    private readonly int _port = table.Settings.Number(SettingKey.MqttPort, 0);
    private readonly bool _useTls = table.Settings.Number(SettingKey.MqttTls, 0) != 0;
    private readonly string? _authority = table.Settings.Text(SettingKey.MqttCaCertificate);
    private Socket? _socket;
    private SslStream? _tls;

    public void Connect()
    {
        Close();
        IPEndPoint broker = network.Reach(_host, _port);
        if (_useTls)
        {
            WaitForDate();
        }

        try
        {
            _socket = new Socket(broker.AddressFamily, SocketType.Stream, ProtocolType.Tcp)
            {
                SendTimeout = TimeoutMs,
                ReceiveTimeout = TimeoutMs,
            };
            _socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.NoDelay, true);
            _socket.Connect(broker);
        }
        catch (SocketException failure)
        {
            throw Failure("nothing accepts a connection at " + _host + ":" + _port.ToString(), failure);
        }

        if (_useTls)
        {
            Authenticate(_socket);
        }
    }

    public void Send(byte[] data, int count)
    {
        try
        {
            if (_tls != null)
            {
                // Once a TLS write has begun, it holds the whole interpreter until the stack has taken every byte.
                _tls.Write(data, 0, count);
            }
            else if (_socket!.Send(data, 0, count, SocketFlags.None) != count)
            {
                throw new IOException("the broker took only part of a packet");
            }
        }
        catch (SocketException failure)
        {
            throw Failure("sending to the broker failed", failure);
        }
    }

    public int Receive(byte[] buffer)
    {
        try
        {
            // DataAvailable knows only what is decrypted already; Poll knows only what is not.
            if (!(_tls != null && _tls.DataAvailable) && !_socket!.Poll(0, SelectMode.SelectRead))
            {
                return 0;
            }

            int count = _tls != null ? _tls.Read(buffer, 0, buffer.Length) : _socket!.Receive(buffer);
            return count > 0 ? count : -1;
        }
        catch (SocketException failure)
        {
            throw Failure("the connection to the broker broke", failure);
        }
    }

    public void Close()
    {
        try
        {
            _tls?.Dispose();
            _socket?.Close();
        }
        catch (Exception)
        {
            // The connection is being given up; how it ends changes nothing.
        }

        _tls = null;
        _socket = null;
    }

    private static void WaitForDate()
    {
        for (int seconds = 0; !BoardClock.KnowsDate; seconds++)
        {
            if (seconds == DateWaitSeconds)
            {
                throw new IOException("certificates cannot be checked without the date; let the board reach an NTP server");
            }

            Thread.Sleep(1000);
        }
    }

    private void Authenticate(Socket socket)
    {
        try
        {
            string? certificate = Secret.Text(PayloadNames.MqttCertificate);
            X509Certificate? own = certificate == null ? null : new X509Certificate2(certificate, Secret.Text(PayloadNames.MqttKey), null);

            // The runtime also trusts the authorities in its stored configuration, and offers its stored certificate if it has one.
            _tls = new SslStream(socket)
            {
                SslVerification = SslVerification.CertificateRequired,
                UseStoredDeviceCertificate = own == null,
            };
            _tls.AuthenticateAsClient(_host, own, _authority == null ? null : new X509Certificate(_authority), SslProtocols.Tls12);
        }
        catch (OutOfMemoryException)
        {
            Close();
            throw new IOException("the board has too little free memory for TLS");
        }
        catch (Exception)
        {
            Close();
            throw new IOException("TLS with " + _host + " failed: the broker's certificate must name that host and come from ca_file "
                + "or an authority stored on the board, and the broker must accept the board's certificate if it asks for one");
        }
    }

    private IOException Failure(string what, SocketException cause)
    {
        Close();
        return new IOException(what + " (socket error " + cause.ErrorCode.ToString() + ")");
    }
}
