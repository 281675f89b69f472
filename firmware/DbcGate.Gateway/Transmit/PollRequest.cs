using DbcGate.Codec;
using DbcGate.Gateway.Can;

namespace DbcGate.Gateway.Transmit;

/// <summary>A frame that the host has encoded, when to send it, and how it has fared.</summary>
internal sealed class PollRequest
{
    public readonly int Id;
    public readonly byte[] Data;

    /// <summary>With <see cref="FrameBatch.Fd"/> for a CAN FD frame.</summary>
    public readonly int Length;

    /// <summary>An answer is a frame whose identifier, under the mask, is this.</summary>
    public readonly int AnswerId;
    public readonly int AnswerMask;
    public readonly int IntervalMs;

    /// <summary>How often it is tried while stopped, even on a silent bus; 0 for never.</summary>
    public readonly int RetryMs;

    /// <summary>How an exchange follows its answer; null where any frame of the response is the answer.</summary>
    public byte[]? Rules;

    /// <summary>The code of the last try, if that was refused; otherwise -1.</summary>
    public int Refusal = -1;

    public long DueMs;
    public long SentMs;

    /// <summary>Tries in a row without an answer.</summary>
    public int Misses;
    public bool WasAnswered;

    public PollRequest(TableCursor cursor)
    {
        Id = cursor.Number(0, FrameId.Extended | FrameId.Mask);
        int fd = cursor.Number(0, 1) * FrameBatch.Fd;
        Data = cursor.Block();
        Length = Data.Length | fd;
        AnswerId = cursor.Number(0, int.MaxValue);
        AnswerMask = cursor.Number(0, int.MaxValue);
        IntervalMs = cursor.Number(1, int.MaxValue);
        RetryMs = cursor.Number(0, int.MaxValue);
    }

    /// <summary>Whether a frame with this identifier can be a part of the answer, or the refusal.</summary>
    public bool MayBeAnsweredBy(int id) =>
#if !NO_J1939_POLLS
        (Rules is not null && Rules[0] == Exchanges.Exchange.J1939 && (id & AnswerMask & 0xFF) == (AnswerId & 0xFF)
            && (id & Transport.J1939Frames.GroupMask) is Transport.J1939Frames.Data
                or Transport.J1939Frames.Control or Transport.J1939Frames.Refusal) ||
#endif
        (id & AnswerMask) == AnswerId;

    public bool IsAnsweredIn(FrameBatch batch)
    {
        long[] heads = batch.Heads;
        for (int i = batch.Count - 1; i >= 0; i--)
        {
            if (((int)heads[i] & AnswerMask) == AnswerId)
            {
                return true;
            }
        }

        return false;
    }
}
