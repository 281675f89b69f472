using DbcGate.Gateway.Messages;
using DbcGate.Gateway.Mqtt;
using DbcGate.Gateway.Net;
using DbcGate.Gateway.Policy;

namespace DbcGate.Gateway.Output;

/// <summary>The stages behind the bus, joined: message, policy, record and output. In raw mode one forwarder stands for them all.</summary>
internal sealed class Pipeline
{
    /// <summary>Where frames go in.</summary>
    public readonly IFrameSink Sink;

    /// <summary>Both null in raw mode.</summary>
    public readonly PublishPolicy? Policy;
    public readonly Publisher? Publisher;
    public readonly UdpOutput? Udp;

#if !NO_LIMIT
    /// <summary>Null without an overall limit on records.</summary>
    private readonly Limiter? _limiter;
#endif

    public Pipeline(Blueprint plan, MqttOutbox? outbox, IDatagramSocket? udp, IPieceReader? pieces, Counters counters)
    {
        Udp = udp is null ? null : new UdpOutput(udp, counters, plan.Records is null ? 0 : plan.Records.LargestPacket);
        if (plan.Records is null)
        {
            Sink = new RawForwarder(Udp!);
            return;
        }

        SignalBits bits = plan.Bits!;
        Sink = Policy = new PublishPolicy(plan.Layout, plan.Settings, bits, new MessageReader(plan.Layout, counters, pieces), counters);
        Policy.Output = Publisher = new Publisher(plan, Policy, outbox, Udp, counters);
#if !NO_LIMIT
        if (PublishPolicy.RecordsPerSecond(plan.Settings) is > 0 and int perSecond)
        {
            Policy.Output = _limiter = new Limiter(Policy, Publisher, perSecond, counters);
            Sink = _limiter;
        }
#endif
    }

    /// <summary>How many received frames are not yet in any counter.</summary>
    public int Waiting => Sink.Waiting + (Udp is null ? 0 : Udp.Waiting) + (Publisher?.Events is EventQueue events ? events.Count : 0);

#if NO_LIMIT
    public int LimitDelayMs => 0;

    public bool Drain(long nowMs) => true;
#else
    /// <summary>How long the overall limit may hold back what has been flushed.</summary>
    public int LimitDelayMs => _limiter is null ? 0 : _limiter.DelayMs;

    /// <summary>After a flush, lets through what the limit has room for; true once it holds back no frame.</summary>
    public bool Drain(long nowMs) => _limiter is null || _limiter.Release(nowMs);
#endif
}
