using System;
using DbcGate.Gateway;
using DbcGate.Gateway.Net;

namespace DbcGate.DeviceBenchmark;

/// <summary>The platform, and a broker that accepts the connection and takes every byte at once.</summary>
internal sealed class Bench : IPlatform, ILink
{
    /// <summary>If set, each write is printed in Base64 after this text.</summary>
    public string Echo;

    public long NowMs;
    public int SentBytes;

    private bool _acknowledged;

    public long UptimeMs => NowMs;

    public long StopwatchUs => UptimeMs * 1000;

    public long TimeUs => 1_700_000_000_000_000 + (NowMs * 1000);

    public long FreeMemory => -1;

    public string? LastRestart => null;

    public string DeviceId => "bench";

    public string MqttUser => null;

    public string MqttPassword => null;

    public ILink Broker => this;

    public IDatagramSocket Udp => null;

    public LinkState State { get; private set; }

    public string Problem => "";

    /// <summary>Whether the gateway has given up the connection, which would spoil the figures.</summary>
    public bool WasClosed { get; private set; }

    public void Log(string line)
    {
        if (Echo != null)
        {
            Console.WriteLine("log " + line);
        }
    }

    public void Open() => State = LinkState.Open;

    public int Send(byte[] data, int count)
    {
        SentBytes += count;
        if (Echo != null && count > 0)
        {
            Console.WriteLine(Echo + Convert.ToBase64String(data, 0, count));
        }

        return count;
    }

    public int Receive(byte[] buffer)
    {
        if (_acknowledged || SentBytes == 0)
        {
            return 0;
        }

        _acknowledged = true;
        buffer[0] = 0x20;
        buffer[1] = 2;
        buffer[2] = buffer[3] = 0;
        return 4;
    }

    public void Close()
    {
        WasClosed = true;
        State = LinkState.Closed;
    }
}
