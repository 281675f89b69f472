using System.Collections.Concurrent;
using DbcGate.Gateway.Mqtt;
using DbcGate.Gateway.Net;

namespace DbcGate.Device.Tests.Publishing;

/// <summary>The link's thread sends from the outbox's own buffer, while the gateway goes on writing behind that.</summary>
public class StalledSendTests
{
    private static readonly TimeSpan s_patience = TimeSpan.FromMinutes(1);

    [Fact]
    public void Whatever_the_outbox_took_arrives_once_and_in_order_however_the_socket_stalls()
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var random = new Random(seed);
            using var socket = new GatedSocket();
            var (link, outbox) = Open(socket);
            List<byte> taken = [];
            for (var i = 0; i < 200; i++)
            {
                var payload = Enumerable.Repeat((byte)i, random.Next(40)).ToArray();
                if (outbox.Publish([(byte)'t'], payload, 0, payload.Length, retain: false))
                {
                    taken.AddRange([0x30, (byte)(3 + payload.Length), 0, 1, (byte)'t', .. payload]);
                }

                if (random.Next(3) == 0 && !outbox.Flush() && random.Next(2) == 0)
                {
                    var before = socket.Sent.Count;
                    socket.Gate.Release();
                    Assert.True(SpinWait.SpinUntil(() => outbox.Flush() || socket.Sent.Count != before, s_patience));
                }
            }

            socket.Gate.Release(1000);
            Assert.True(SpinWait.SpinUntil(outbox.Flush, s_patience));
            link.Stop();
            Assert.True(taken.Count > outbox.Capacity);
            Assert.Equal(taken, socket.Sent);
        }
    }

    [Fact]
    public void A_send_that_failed_leaves_nothing_for_the_next_connection()
    {
        using var socket = new GatedSocket { Fails = true };
        var (link, outbox) = Open(socket);
        outbox.AddBare(MqttPacket.PingRequest);
        outbox.AddBare(MqttPacket.PingRequest);
        Assert.False(outbox.Flush());
        socket.Gate.Release(1000);
        Assert.True(SpinWait.SpinUntil(() => link.State == LinkState.Closed, s_patience));

        outbox.GoOffline();
        socket.Fails = false;
        link.Open();
        outbox.AddBare(MqttPacket.Disconnect);
        Assert.True(SpinWait.SpinUntil(outbox.Flush, s_patience));
        link.Stop();

        Assert.Equal(new byte[] { MqttPacket.Disconnect, 0 }, socket.Sent);
    }

    private static (ThreadedLink Link, MqttOutbox Outbox) Open(ISocket socket)
    {
        var link = new ThreadedLink(socket, patienceMs: 0);
        var outbox = new MqttOutbox(link, 120);
        link.Open();
        Assert.True(SpinWait.SpinUntil(() => link.State == LinkState.Open, s_patience));
        outbox.GoOnline();
        return (link, outbox);
    }

    /// <summary>Each send waits at the gate, and reads its bytes only then.</summary>
    private sealed class GatedSocket : ISocket, IDisposable
    {
        public SemaphoreSlim Gate { get; } = new(0);

        public ConcurrentQueue<byte> Sent { get; } = [];

        public bool Fails { get; set; }

        public void Connect()
        {
        }

        public void Send(byte[] data, int count)
        {
            if (!Gate.Wait(s_patience) || Fails)
            {
                throw new IOException("a planted fault");
            }

            Array.ForEach(data[..count], Sent.Enqueue);
        }

        public int Receive(byte[] buffer) => 0;

        public void Close()
        {
        }

        public void Dispose() => Gate.Dispose();
    }
}
