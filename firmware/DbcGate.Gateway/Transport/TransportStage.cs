using System;
using DbcGate.Codec;
using DbcGate.Gateway.Basics;
using DbcGate.Gateway.Can;
using DbcGate.Gateway.Messages;
using DbcGate.Gateway.Output;
using DbcGate.Gateway.Session;

namespace DbcGate.Gateway.Transport;

/// <summary>Puts the <see cref="Reassembler"/> in front of the policy, and its counters into the stats.</summary>
internal sealed class TransportStage : Feature, IPieceReader
{
    /// <summary>Ten years. A clock that gains as much at once has been given the date, as a board's is after each start.</summary>
    private const long DateStepUs = 10 * 365 * 86_400_000_000;

    private readonly Layout _layout;
    private readonly Counters _counters;
    private readonly Reassembler _reassembler;

    /// <summary>The bytes of a frame that came as a word.</summary>
    private readonly byte[] _frame = new byte[8];

    /// <summary>The bus's time, and how far the frames' own is ahead of it: a transfer must also expire while no frame comes.</summary>
    private long _nowMs;
    private long _aheadUs;

    /// <summary>What the frames' time has gained by being given the date.</summary>
    private long _dateUs;

    private TransportStage(Layout layout, int transfers, Counters counters)
    {
        _layout = layout;
        _counters = counters;
        _reassembler = new Reassembler(layout, transfers);
    }

    /// <summary>Null unless the gateway decodes a message that is sent in pieces.</summary>
    public static TransportStage? Open(Blueprint plan, Counters counters) =>
        plan.Records is null || plan.Layout.Transports is null
            ? null
            : new TransportStage(plan.Layout, plan.Settings.Number(SettingKey.Transfers, 0), counters);

    public bool Read(FrameBatch batch, int index, int message, Arrival arrival)
    {
        Reassembler reassembler = _reassembler;
        int id = batch.IdAt(index);
        if (!reassembler.IsPiece(id, message))
        {
            _counters.CountUnknown(id);
            return false;
        }

        byte[] data = batch.Stride == 0 ? BytesOf(batch.Words[index]) : batch.Data;
        long timeUs = WithoutDate(batch.TimesUs[index]);
        if (!reassembler.Take(id, message, data, index * batch.Stride, batch.LengthAt(index) & ~FrameBatch.Fd, timeUs))
        {
            _counters.Pieces++;
            return false;
        }

        Transfer whole = reassembler.Whole;
        arrival.Id = -1;
        arrival.Message = whole.Message;
        arrival.Sender = (_layout.MessageFlags[whole.Message] & TableFormat.J1939) != 0 ? whole.Id & 0xFF : -1;
        for (int word = ((arrival.Length = reassembler.WholeLength) - 1) >> 3; word >= 0; word--)
        {
            arrival.Words[word] = BitConverter.ToInt64(whole.Data, word << 3);
        }

        return true;
    }

    public override void OnFrames(FrameBatch batch, long nowMs)
    {
        _nowMs = nowMs;
        if (batch.Count != 0)
        {
            _aheadUs = WithoutDate(batch.TimesUs[batch.Count - 1]) - (1000 * nowMs);
        }
    }

    public override void AddStats(ByteWriter json)
    {
        _reassembler.Expire((1000 * _nowMs) + _aheadUs);
        json.AddField("pieces", _counters.Pieces);
        json.Add(",\"transport\":{\"joined\":");
        json.AddNumber(_reassembler.Joined);
        json.AddField("incomplete", _reassembler.Broken);
        json.AddField("no_room", _reassembler.NoRoom);
        json.Add('}');
    }

    /// <summary>A frame's time for the transfers, so that the coming of the date makes no piece late.</summary>
    private long WithoutDate(long timeUs)
    {
        long stepUs = timeUs - _dateUs - _aheadUs - (1000 * _nowMs);
        _dateUs += stepUs > DateStepUs ? stepUs : 0;
        return timeUs - _dateUs;
    }

    /// <summary>BitConverter.GetBytes would allocate.</summary>
    private byte[] BytesOf(long word)
    {
        byte[] frame = _frame;
        int low = (int)word;
        int high = (int)(word >> 32);
        frame[0] = (byte)low;
        frame[1] = (byte)(low >> 8);
        frame[2] = (byte)(low >> 16);
        frame[3] = (byte)(low >> 24);
        frame[4] = (byte)high;
        frame[5] = (byte)(high >> 8);
        frame[6] = (byte)(high >> 16);
        frame[7] = (byte)(high >> 24);
        return frame;
    }
}
