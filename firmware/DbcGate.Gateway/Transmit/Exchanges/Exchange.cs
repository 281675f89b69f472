using DbcGate.Gateway.Can;

namespace DbcGate.Gateway.Transmit.Exchanges;

/// <summary>
/// Follows the answer to one request by its protocol, and makes the frames that let it go on. It keeps none of the answer's bytes: the
/// transport stage hears them like anyone's. docs/table.md has the layout of <see cref="PollRequest.Rules"/>.
/// </summary>
/// <param name="usualBlock">How many pieces the controller surely holds; 0 for any number.</param>
internal abstract class Exchange(int usualBlock)
{
    // The first byte of the rules, and the flags in the second.
    public const int IsoTp = 1;
    public const int J1939 = 2;
    public const int MayReply = 1;
    public const int HasBlock = 2;
    public const int HasAddress = 4;
    public const int IsStrict = 8;
    public const int FastPacket = 16;
    public const int Joins = 32;

    /// <summary>In <see cref="Code"/>: the answer needs flow control, and the gateway may send none.</summary>
    public const int TooLong = 256;

    public readonly byte[] Reply = new byte[8];
    public int ReplyId;
    public bool HasReply;

    /// <summary>How long the next frame may take; after a refusal, how long the control unit needs to be ready again.</summary>
    public int WaitMs;

    /// <summary>Why the request was refused.</summary>
    public int Code;

    protected PollRequest Request { get; private set; } = null!;

    protected int Flags { get; private set; }

    /// <summary>How many pieces to ask for at once; 0 for all.</summary>
    protected int Block { get; private set; }

    public virtual void Begin(PollRequest request)
    {
        Request = request;
        Flags = request.Rules![1];
        Block = (Flags & HasBlock) != 0 ? request.Rules[2] : usualBlock;
        HasReply = false;
    }

    /// <param name="waitedMs">The time since the request.</param>
    public Outcome Take(FrameBatch batch, long waitedMs)
    {
        Outcome outcome = Outcome.None;
        for (int i = 0; i < batch.Count && outcome < Outcome.Answered; i++)
        {
            if (Request.MayBeAnsweredBy((int)batch.Heads[i]))
            {
                long word = batch.Stride == 0 ? batch.Words[i] : System.BitConverter.ToInt64(batch.Data, i * batch.Stride);
                Outcome next = Take(batch.IdAt(i), word, batch.LengthAt(i) & ~FrameBatch.Fd, waitedMs);
                outcome = next == Outcome.None ? outcome : next;
            }
        }

        return outcome;
    }

    protected static int ByteOf(long word, int index) => (int)(word >> (index << 3)) & 0xFF;

    /// <param name="word">The frame's first 8 bytes. Past its length they hold anything.</param>
    protected abstract Outcome Take(int id, long word, int length, long waitedMs);

    protected Outcome Wait(int waitMs)
    {
        WaitMs = waitMs;
        return Outcome.Going;
    }

    protected Outcome Refuse(int code, int pauseMs)
    {
        Code = code;
        WaitMs = pauseMs;
        return Outcome.Refused;
    }
}
