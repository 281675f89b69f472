using DbcGate.Codec;

namespace DbcGate.Gateway.Policy;

/// <summary>
/// When each lane has its turn. A lane that has published rests for its interval. Under an overall limit on records, a lane that is due
/// then stands in the line until there is room. So does one that has not been resting, while the bus leaves no time to publish.
/// </summary>
internal sealed partial class PublishPolicy
{
    /// <summary>Rounds count from 1 to this, and then again. A number that comes again only ends its round early.</summary>
    private const byte Rounds = 255;

    /// <summary>How often a lane in the line asks for room.</summary>
    private const int LinePollMs = 10;

    /// <summary>What earlier rounds have left of the batch's <see cref="Can.FrameBatch.SpareRecords"/>.</summary>
    public int SpareRecords = int.MaxValue;

    private readonly bool _isLimited;
    private readonly LaneQueue _line;

    /// <summary>By lane: the next in its queue. One that is in none may publish at once.</summary>
    private readonly ushort[] _nexts;
    private readonly long[] _restEndsMs;

    /// <summary>The slots of this round.</summary>
    private readonly ushort[] _due;
    private int _dueCount;
    private byte _round = 1;

    /// <summary>Of the queues of resting lanes, the one that is served first.</summary>
    private LaneQueue _resting;
    private long _nextDueMs = long.MaxValue;

    public long NextDueMs => _nextDueMs;

    public void Flush(long nowMs)
    {
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            Flush(lane, nowMs);
        }
    }

    /// <summary>Publishes all that waits in a lane, due or not.</summary>
    public void Flush(int lane, long nowMs)
    {
        _admission.ReleaseHeld(lane, nowMs);
        if (States[Slots.Newest[lane]] == Waits)
        {
            TakeTurn(lane, nowMs + _layout.HeartbeatMs(Lanes.Messages[lane]));
        }

        EndRound(nowMs);
    }

    /// <summary>Lets the frame that has just been stored in a lane's newest slot wait for its turn, which may be now.</summary>
    public void Offer(int lane, long nowMs)
    {
        States[Slots.Newest[lane]] = Waits;
        if (_nexts[lane] != LaneQueue.None)
        {
            return;
        }

        // An event has its own queue to wait in, where no newer one takes its place. Haste alone delays only what has an interval.
        if ((_isLimited || (_dueCount >= SpareRecords && _layout.IntervalMs(Lanes.Messages[lane]) != 0))
            && (_layout.MessageFlags[Lanes.Messages[lane]] & TableFormat.Event) == 0)
        {
            _line.Append(lane);
            WakeAt(nowMs);
            return;
        }

        StartTurn(lane, nowMs);
    }

    public void WakeAt(long dueMs)
    {
        if (dueMs < _nextDueMs)
        {
            _nextDueMs = dueMs;
        }
    }

    private void GiveTurns(long nowMs)
    {
        // The line has waited longest. Under a limit every lane goes through it, so it is served last.
        if (_line.Last >= 0 && !_isLimited)
        {
            ServeLine(nowMs);
        }

        if (nowMs >= _admission.Held.NextQuietMs)
        {
            _admission.ReleaseQuiet(nowMs);
        }

        _nextDueMs = _admission.Held.NextQuietMs;
        LaneQueue queue = _resting;
        do
        {
            EndRests(queue, nowMs);
        }
        while ((queue = queue.Other) != _resting);

        // Another queue comes first next time, so that none starves while there is time for only a few.
        if (_dueCount >= SpareRecords)
        {
            _resting = queue.Other;
        }

        if (_line.Last >= 0)
        {
            ServeLine(nowMs);
        }
    }

    /// <summary>
    /// Ends the rests that are over, as far as there is time. A lane in which a frame waits has its turn and rests again, or under a
    /// limit joins the line.
    /// </summary>
    private void EndRests(LaneQueue queue, long nowMs)
    {
        ushort[] nexts = _nexts;
        long[] restEndsMs = _restEndsMs;
        byte[] states = States;
        long againMs = nowMs + queue.IntervalMs;
        long beatMs = nowMs + queue.HeartbeatMs;
        for (int last = queue.Last, lane; last >= 0;)
        {
            if (restEndsMs[lane = nexts[last]] > nowMs || _dueCount >= SpareRecords)
            {
                queue.Last = last;
                _nextDueMs = restEndsMs[lane] < _nextDueMs ? restEndsMs[lane] : _nextDueMs;
                return;
            }

            if (states[lane] == Waits && Slots.Older[lane] == lane && !_isLimited)
            {
                // The turn of a lane with one slot, spelt out.
                restEndsMs[last = lane] = againMs;
                BeatsMs[lane] = beatMs;
                states[lane] = _round;
                _due[_dueCount++] = (ushort)lane;
            }
            else if (states[Slots.Newest[lane]] != Waits)
            {
                last = queue.RemoveAfter(last);
            }
            else if (_isLimited)
            {
                last = queue.RemoveAfter(last);
                _line.Append(lane);
            }
            else
            {
                restEndsMs[last = lane] = againMs;
                TakeTurn(lane, beatMs);
            }
        }
    }

    /// <summary>Gives the lanes in the line their turns, for as long as there is time and the output has room.</summary>
    private void ServeLine(long nowMs)
    {
        for (int last = _line.Last; last >= 0;)
        {
            int lane = _nexts[last];
            bool isWaiting = States[Slots.Newest[lane]] == Waits;
            if (_isLimited)
            {
                EndRound(nowMs);
            }

            if (isWaiting && (_dueCount >= SpareRecords || (_isLimited && !Output.HasRoom(nowMs))))
            {
                WakeAt(_dueCount >= SpareRecords ? nowMs : nowMs + LinePollMs);
                return;
            }

            last = _line.RemoveAfter(last);
            if (isWaiting)
            {
                StartTurn(lane, nowMs);
            }
        }
    }

    /// <summary>Gives a lane that is in no queue its turn, and starts its rest.</summary>
    private void StartTurn(int lane, long nowMs)
    {
        LaneQueue queue = _resting.Other == _resting ? _resting : QueueOf(Lanes.Messages[lane], _resting)!;
        TakeTurn(lane, nowMs + queue.HeartbeatMs);
        if (queue.IntervalMs != 0)
        {
            queue.Append(lane);
            WakeAt(_restEndsMs[lane] = nowMs + queue.IntervalMs);
        }
    }

    /// <summary>Makes a lane's waiting frames due, oldest first. They are the newest of its ring.</summary>
    private void TakeTurn(int lane, long beatMs)
    {
        int newest = Slots.Newest[lane];
        int slot = newest;
        for (int older; (older = Slots.Older[slot]) != newest && States[older] == Waits;)
        {
            slot = older;
        }

        for (; ; slot = Slots.Newer[slot])
        {
            BeatsMs[slot] = beatMs;
            States[slot] = _round;
            _due[_dueCount++] = (ushort)slot;
            if (slot == newest)
            {
                return;
            }
        }
    }

    /// <summary>Hands the due frames to the output.</summary>
    private void EndRound(long nowMs)
    {
        int count = _dueCount;
        _round = (byte)((_round % Rounds) + 1);
        if (count != 0)
        {
            _dueCount = 0;
            SpareRecords -= count;
            Output.Publish(_due, count, nowMs);
        }
    }

    /// <summary>Makes a queue for each pace that a message has.</summary>
    private LaneQueue OpenQueues()
    {
        LaneQueue first = OpenQueue(0);
        first.Other = first;
        for (int message = 1; message < _layout.MessageCount; message++)
        {
            if (QueueOf(message, first) is null)
            {
                LaneQueue queue = OpenQueue(message);
                queue.Other = first.Other;
                first.Other = queue;
            }
        }

        return first;
    }

    private LaneQueue OpenQueue(int message) => new(_nexts, _layout.IntervalMs(message), _layout.HeartbeatMs(message));

    private LaneQueue? QueueOf(int message, LaneQueue first)
    {
        int intervalMs = _layout.IntervalMs(message);
        int heartbeatMs = _layout.HeartbeatMs(message);
        LaneQueue queue = first;
        while (queue.IntervalMs != intervalMs || queue.HeartbeatMs != heartbeatMs)
        {
            if ((queue = queue.Other) == first)
            {
                return null;
            }
        }

        return queue;
    }

    private void ClearTurns()
    {
        for (int lane = 0; lane < _nexts.Length; lane++)
        {
            _nexts[lane] = LaneQueue.None;
        }

        LaneQueue queue = _resting;
        do
        {
            queue.Last = -1;
        }
        while ((queue = queue.Other) != _resting);

        _line.Last = -1;
        _dueCount = 0;
    }
}
