using DbcGate.Gateway.Basics;
using DbcGate.Gateway.Can;
using DbcGate.Gateway.Messages;
using DbcGate.Gateway.Policy;

namespace DbcGate.Gateway.Output;

/// <summary>
/// The overall limit on records a second. It stands around the policy, and lets records through to the publisher one at a time: by
/// turns one that the policy has made due, and one event or debt. So neither side can keep the other from the broker.
/// </summary>
internal sealed class Limiter(PublishPolicy policy, Publisher publisher, int perSecond, Counters counters) : IFrameSink, IOutput
{
    /// <summary>A record can wait this long in the outbox and the link, and so reach the broker together with later ones.</summary>
    private const int SlackMs = 50;
    private const int WindowMs = 1000 + SlackMs;
    private const int PollMs = 10;

    private readonly RateLimit _limit = new(perSecond, SlackMs);
    private readonly int _stepUs = 1000 * WindowMs / perSecond;

    /// <summary>A ring of the slots that have had their turn and found no room yet, such as the later pages of a message.</summary>
    private readonly int[] _backlog = new int[policy.Slots.Count];
    private readonly bool[] _isInBacklog = new bool[policy.Slots.Count];
    private int _first;
    private int _count;
    private bool _isOthersTurn;
    private long _nowMs;

    /// <summary>Until then, a lane is taken to stand in the policy's line.</summary>
    private long _contendedUntilMs;

    /// <summary>
    /// Once the limit is reached, records are spaced evenly. Else each second's would go in one burst, in which the fastest messages
    /// have many turns and the others one.
    /// </summary>
    private long _pacedUntilMs;
    private long _nextUs;

    public int Waiting => policy.Waiting + _count;

    public long NextDueMs => (_count != 0 || publisher.IsBehind) && _nowMs + PollMs < policy.NextDueMs ? _nowMs + PollMs : policy.NextDueMs;

    /// <summary>The longest that it takes to let all through that has had its turn, is queued or is owed; 0 while none can go.</summary>
    public int DelayMs =>
        !publisher.HasOutlet ? 0 : WindowMs * (1 + ((_count + publisher.MostBehind + perSecond - 1) / perSecond));

    public void Take(FrameBatch batch, long nowMs)
    {
        policy.Take(batch, nowMs);
        _ = Release(nowMs);
    }

    public void Flush(long nowMs) => policy.Flush(nowMs);

    public void Clear()
    {
        System.Array.Clear(_isInBacklog, 0, _isInBacklog.Length);
        _count = 0;
        policy.Clear();
    }

    public void Publish(ushort[] slots, int count, long nowMs)
    {
        // The policy may be in the midst of giving an older slot of the backlog to another page, so only these are safe to read.
        bool wasEmpty = _count == 0;
        for (int i = 0; i < count; i++)
        {
            if (publisher.IsQueued(slots[i]))
            {
                publisher.Publish(slots[i]);
            }
            else
            {
                Append(slots[i]);
            }
        }

        while (wasEmpty && _count != 0 && IsOpen(nowMs))
        {
            SendFirst(nowMs);
        }
    }

    /// <summary>One is room enough: the rest of a lane's turn goes before the next lane's.</summary>
    public bool HasRoom(long nowMs)
    {
        while (IsOpen(nowMs))
        {
            if (_isOthersTurn && SendOther(nowMs))
            {
                continue;
            }

            if (_count == 0)
            {
                return true;
            }

            SendFirst(nowMs);
        }

        _contendedUntilMs = nowMs + (2 * PollMs);
        return false;
    }

    /// <summary>Lets through what there is room for, without giving the policy a turn. True if the backlog is empty.</summary>
    public bool Release(long nowMs)
    {
        _nowMs = nowMs;
        for (int left = Publisher.MostRepaidAtOnce; left > 0 && (_count != 0 || publisher.IsBehind) && IsOpen(nowMs);)
        {
            if ((_isOthersTurn || (_count == 0 && nowMs >= _contendedUntilMs)) && SendOther(nowMs))
            {
                left--;
            }
            else if (_count != 0)
            {
                SendFirst(nowMs);
            }
            else
            {
                break;
            }
        }

        return _count == 0;
    }

    private bool IsOpen(long nowMs)
    {
        if (_limit.Allows(nowMs))
        {
            return nowMs >= _pacedUntilMs || 1000 * nowMs >= _nextUs;
        }

        _pacedUntilMs = nowMs + (2 * WindowMs);
        _nextUs = 1000 * nowMs;
        return false;
    }

    private void Count(long nowMs)
    {
        long earliestUs = 1000 * (nowMs - SlackMs);
        _nextUs = (_nextUs > earliestUs ? _nextUs : earliestUs) + _stepUs;
        _limit.Count(nowMs);
    }

    private bool SendOther(long nowMs)
    {
        if (!publisher.IsBehind || !publisher.CatchUpOne())
        {
            return false;
        }

        _isOthersTurn = false;
        Count(nowMs);
        return true;
    }

    private void SendFirst(long nowMs)
    {
        int slot = _backlog[_first];
        _first = (_first + 1) % _backlog.Length;
        _count--;
        _isInBacklog[slot] = false;
        if (policy.Slots.Lanes[slot] == Slots.Free)
        {
            counters.Superseded++;
            return;
        }

        publisher.Publish(slot);
        if (publisher.HasOutlet)
        {
            _isOthersTurn = true;
            Count(nowMs);
        }
    }

    /// <summary>A slot that is there already moves to the end, so that the signals which pages share end up newest.</summary>
    private void Append(int slot)
    {
        int[] ring = _backlog;
        if (_isInBacklog[slot])
        {
            counters.Superseded++;
            bool isPast = false;
            for (int at = _first, end = at + --_count; at < end; at++)
            {
                isPast |= ring[at % ring.Length] == slot;
                ring[at % ring.Length] = ring[(isPast ? at + 1 : at) % ring.Length];
            }
        }

        _isInBacklog[slot] = true;
        ring[(_first + _count++) % ring.Length] = slot;
    }
}
