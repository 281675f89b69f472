using DbcGate.Codec;
using DbcGate.Gateway.Can;
using DbcGate.Gateway.Messages;

namespace DbcGate.Gateway.Policy;

/// <summary>
/// The policy stage: decides which frames become records, and when. This part takes frames in, treating a payload as a word and decoding
/// nothing. The other gives lanes their turns.
/// </summary>
/// <remarks>The loops keep their arrays in locals, and call little: on nanoCLR a call costs as much as ten instructions.</remarks>
internal sealed partial class PublishPolicy : IFrameSink
{
    /// <summary>In <see cref="States"/>: the frame waits for its lane's turn, and a newer one may take its place.</summary>
    public const byte Waits = 0;

    private const int DefaultSenders = 4;
    private const int MostSenders = 256;

    /// <summary>Ends a batch. No frame has this length, so it leaves the loop's usual way without a test of its own.</summary>
    private const long EndMark = 0xFFL << 32;

    public readonly Lanes Lanes;
    public readonly Slots Slots;

    /// <summary>
    /// By slot: <see cref="Waits"/>, or the round in which its frame fell due. The frames of a round go to the output together, and must
    /// stay as they are until then.
    /// </summary>
    public readonly byte[] States;

    /// <summary>By slot: from when an unchanged frame is published all the same.</summary>
    public readonly long[] BeatsMs;

    /// <summary>By lane: when its last frame came, to within its interval; -1 before the first.</summary>
    public readonly long[] SeenMs;

    /// <summary>Set once, before the first frame.</summary>
    public IOutput Output = null!;

    private readonly Layout _layout;
    private readonly Counters _counters;
    private readonly Admission _admission;
    private readonly bool _isPacing;

    public PublishPolicy(Layout layout, Settings settings, SignalBits bits, MessageReader reader, Counters counters)
    {
        _layout = layout;
        _counters = counters;
        _isPacing = settings.Number(SettingKey.EveryFrame, 0) == 0;
        _isLimited = RecordsPerSecond(settings) != 0;
        int senders = settings.Number(SettingKey.J1939Senders, DefaultSenders);
        Lanes = new Lanes(layout, senders < 1 || senders > MostSenders ? DefaultSenders : senders);
        Slots = new Slots(layout, Lanes);
        States = new byte[Slots.Count];
        BeatsMs = new long[Slots.Count];
        SeenMs = new long[Lanes.Count];
        _due = new ushort[Slots.Count];
        _nexts = new ushort[Lanes.Count];
        _restEndsMs = new long[Lanes.Count];
        _line = new LaneQueue(_nexts, 0, 0);
        _resting = OpenQueues();
        _admission = new Admission(this, layout, bits, reader, counters);
        Clear();
    }

    public int Waiting
    {
        get
        {
            int waiting = _admission.Held.Count;
            foreach (int state in States)
            {
                waiting += state == Waits ? 1 : 0;
            }

            return waiting;
        }
    }

    /// <summary>The overall limit, or 0 for none. It is part of the policy, and so off when that is.</summary>
    public static int RecordsPerSecond(Settings settings) =>
        settings.Number(SettingKey.EveryFrame, 0) != 0 ? 0 : settings.Number(SettingKey.RecordsPerSecond, 0);

    public void Take(FrameBatch batch, long nowMs)
    {
        if (batch.Stride != 0)
        {
            batch.FillWords();
        }

        SpareRecords = batch.SpareRecords;
        long[] heads = batch.Heads;
        long[] words = batch.Words;
        long[] times = batch.TimesUs;
        ushort[] buckets = Lanes.Buckets;
        long[] usualHeads = Lanes.UsualHeads;
        long[] storedWords = Slots.Frames.Words;
        long[] storedTimes = Slots.Frames.TimesUs;
        byte[] states = States;
        int bucketCount = buckets.Length;

        // Most frames take the place of one that waits, so it is the others that are counted as they come.
        int superseded = batch.Count;
        int unchanged = 0;
        heads[superseded] = EndMark;
        for (int i = -1; ;)
        {
            int lane;
            int slot;
            long head;
            if (usualHeads[slot = buckets[(int)(head = heads[++i]) % bucketCount]] == head)
            {
                // It is like the lane's last frame, and belongs in the lane's own slot.
                if (states[slot] == Waits)
                {
                    storedWords[slot] = words[i];
                    storedTimes[slot] = times[i];
                    continue;
                }

                SeenMs[slot] = nowMs;
                if (nowMs < BeatsMs[slot] && ((words[i] ^ storedWords[slot]) & Slots.Masks[slot]) == 0)
                {
                    unchanged++;
                    continue;
                }

                if (states[slot] == _round)
                {
                    EndRound(nowMs);
                }

                storedWords[lane = slot] = words[i];
            }
            else if (head == EndMark)
            {
                break;
            }
            else if (Lanes.Ids[slot] != (int)head && (int)head < Lanes.SurelyUnknownBelow)
            {
                superseded--;
                _counters.Unknown++;
                _counters.LastUnknownId = (int)head;
                continue;
            }
            else
            {
                slot = _admission.Admit(batch, i, Lanes.Ids[slot] == (int)head ? slot : -1, nowMs);
                if ((lane = _admission.Lane) >= 0)
                {
                    SeenMs[lane] = nowMs;
                }

                if (slot < 0)
                {
                    superseded--;
                    continue;
                }

                superseded += states[slot] == Waits ? 1 : 0;
            }

            // The frame is news.
            superseded--;
            storedTimes[slot] = times[i];
            if (!_isPacing)
            {
                states[slot] = _round;
                _due[_dueCount++] = (ushort)slot;
            }
            else if (_nexts[lane] != LaneQueue.None)
            {
                states[slot] = Waits;
            }
            else
            {
                Offer(lane, nowMs);
            }
        }

        _counters.Superseded += superseded - unchanged;
        _counters.Unchanged += unchanged;
        if (nowMs >= _nextDueMs && _dueCount < SpareRecords)
        {
            GiveTurns(nowMs);
        }

        if (_dueCount != 0)
        {
            EndRound(nowMs);
        }
    }

    /// <summary>Readies a slot for a frame that is news, whatever its first word says.</summary>
    public void Expect(int slot, long nowMs)
    {
        BeatsMs[slot] = 0;
        if (States[slot] == _round)
        {
            EndRound(nowMs);
        }
    }

    public void Clear()
    {
        for (int slot = 0; slot < States.Length; slot++)
        {
            States[slot] = Rounds;
        }

        for (int lane = 0; lane < SeenMs.Length; lane++)
        {
            SeenMs[lane] = -1;
        }

        ClearTurns();
        Lanes.Clear();
        Slots.Clear();
        _admission.Held.Clear();
    }
}
