using System;
using System.Threading;
using DbcGate.Codec;
using static DbcGate.Gateway.Can.Mcp2518FdChip;

namespace DbcGate.Gateway.Can;

/// <summary>
/// The driver of the MCP2518FD. It holds so many frames that it is read by the clock, many at a time, and not at each edge of INT.
/// </summary>
internal sealed partial class Mcp2518Fd : SpiController
{
    /// <summary>An ESP32's tick.</summary>
    private const int PollMs = 10;

    /// <summary>Records between two readings: few enough for the ring to outlast them.</summary>
    private const int SpareRecords = 8;
    private const int SpareRecordsOfFd = 3;

    /// <summary>Frames left in the ring come before publishing, but not for ever: after so many readings it will not empty.</summary>
    private const int MostReadingsOnEnd = 10;

    /// <summary>In the low byte of the send FIFO's status.</summary>
    private const int NotFull = 0x01;

    // A frame's flags, above its length code.
    private const int IsExtended = 0x10;
    private const int IsRemote = 0x20;
    private const int SwitchesRate = 0x40;
    private const int IsFd = 0x80;

    private readonly Mcp2518FdChip _chip;
    private readonly Mcp2518FdRing _ring;
    private readonly byte[] _fdLengths = [0, 1, 2, 3, 4, 5, 6, 7, 8, 12, 16, 20, 24, 32, 48, 64];
    private readonly int _mode;
    private readonly int _frameSize;
    private int _readingsOnEnd;

    /// <summary>The ring of CAN FD is too short to last a tick of a busy bus, so it is read again for as long as it gives frames.</summary>
    private bool _isAlert;
    private bool _withdrawing;

    public Mcp2518Fd(BusSettings settings, ISpiPort spi, IInterruptLine line)
        : base("MCP2518FD", settings, line)
    {
        _chip = new Mcp2518FdChip(settings, spi);
        _ring = new Mcp2518FdRing(_chip, spi);
        _frameSize = _chip.FrameSize;
        _mode = Settings.MayTransmit ? (CarriesFd ? NormalFd : NormalClassic) : Settings.Acknowledge ? Restricted : ListenOnly;
    }

    /// <summary>INT stays low for frames that have been read, so it cannot be waited for.</summary>
    public override void Wait(int timeoutMs)
    {
        Thread.Sleep(_isAlert ? 0 : timeoutMs < PollMs ? timeoutMs : PollMs);
        _isAlert = false;
    }

    protected override void Stop() => _chip.RequestMode(Configuration);

    protected override void Reset() => _chip.Reset();

    protected override bool Configure()
    {
        _ring.Restart();
        _withdrawing = false;
        if (!_chip.Configure())
        {
            return false;
        }

        _chip.RequestMode(_mode);
        return true;
    }

    protected override bool HasJoined()
    {
        if (_chip.ReadMode() != _mode)
        {
            return false;
        }

        // Off the bus, the chip calls itself bus-off; what that left behind is no event.
        _chip.Set(Diagnostics, 0, 4);
        return true;
    }

    protected override bool Drain(FrameBatch batch, long timeUs)
    {
        bool isShort = CarriesFd;
        int room = batch.Capacity;
        int burst = _chip.BurstBytes / _frameSize;
        for (int count; room > 0 && (count = _ring.Read(room < burst ? room : burst)) != 0;)
        {
            Take(batch, Header + (count * _frameSize), timeUs);
            room -= count;
            if (!_ring.TryTurn(Health) && count < burst)
            {
                break;
            }
        }

        _readingsOnEnd = room == 0 ? (_readingsOnEnd + 1) % MostReadingsOnEnd : 0;
        batch.SpareRecords = _readingsOnEnd != 0 ? 0 : isShort ? SpareRecordsOfFd : SpareRecords;
        _isAlert = isShort && room != batch.Capacity;
        return room != batch.Capacity;
    }

    protected override bool Inspect()
    {
        const int SystemError = 0x10;
        const int StateChanged = 0x20;
        const int InvalidFrame = 0x80;
        const int WasBusOff = 0x80;
        byte[] reply = _chip.Reply;
        _chip.Read(Control, SendStatus);
        if (reply[Header + 2] >> 5 != _mode || BitConverter.ToInt32(reply, Header + Interrupts) >> 16 != Enables
            || !_ring.AgreesWithRegisters(out bool holdsFrames))
        {
            return false;
        }

        int flags = reply[Header + Interrupts + 1] & (SystemError | StateChanged | InvalidFrame);
        int state = reply[Header + ErrorCounts + 2];
        Health.ReceiveErrors = reply[Header + ErrorCounts];
        Health.TransmitErrors = reply[Header + ErrorCounts + 1];
        Health.BusErrors += (flags & InvalidFrame) != 0 ? 1 : 0;
        HasReceived = holdsFrames;
        bool busy = (reply[Header + SendControl + 1] & SendRequest) != 0;
        IsSending = busy && !_withdrawing;
        if (flags != 0)
        {
            // Zeros clear flags, and ones leave alone those that were raised since.
            _chip.Set(Interrupts + 1, ~flags, 1);
        }

        // A system error in the right mode means that a frame could not be stored in time.
        Health.Overflows += (flags & SystemError) != 0 ? 1 : 0;
        if (_withdrawing && !busy)
        {
            _chip.Act(SendControl, EmptyFifo);
            _withdrawing = false;
        }

        // The chip leaves bus-off by itself within milliseconds, and only this flag remembers it.
        if (Settings.MayTransmit && (reply[Header + Diagnostics + 2] & WasBusOff) != 0)
        {
            _chip.Set(Diagnostics, 0, 4);
            Enter(BusState.BusOff);
        }

        Enter((state & 0x20) != 0 ? BusState.BusOff
            : (state & 0x18) != 0 ? BusState.Passive
            : (state & 0x01) != 0 ? BusState.Warning
            : BusState.Active);
        return true;
    }

#if !NO_SENDING
    protected override bool Transmit(int id, byte[] data, int length)
    {
        _chip.Read(SendStatus, 8);
        int place = BitConverter.ToInt32(_chip.Reply, Header + 4);
        int slot = (place / _frameSize) - (ReceiveFifos * _chip.FifoDepth);
        if (_withdrawing || (_chip.Reply[Header] & NotFull) == 0 || slot < 0 || slot >= SendDepth || place % _frameSize != 0)
        {
            return false;
        }

        int size = length & ~FrameBatch.Fd;
        int code = 0;
        while (_fdLengths[code] < size)
        {
            code++;
        }

        // RAM is written in whole words, and a CAN FD frame has only certain lengths: the rest is zeros.
        bool extended = (id & FrameId.Extended) != 0;
        int padded = (_fdLengths[code] + 3) & ~3;
        _chip.Put(Header, ChipId(id, extended));
        int kind = size != length ? IsFd | SwitchesRate : (id & FrameId.Remote) != 0 ? IsRemote : 0;
        _chip.Put(Header + 4, kind | (extended ? IsExtended : 0) | code);
        Array.Clear(_chip.Request, Header + FrameHeader, padded);
        Array.Copy(data, 0, _chip.Request, Header + FrameHeader, size);
        _chip.Write(Ram + place, FrameHeader + padded);
        _chip.Act(SendControl, Advance | SendRequest);
        return true;
    }
#endif

    /// <summary>
    /// The frames stay in the FIFO, and the next request would send them: <see cref="Inspect"/> empties it once it is at rest.
    /// </summary>
    protected override void Withdraw()
    {
        _chip.Act(SendControl, 0);
        _withdrawing = true;
    }

    /// <summary>Moves the frames in the chip's reply to the batch.</summary>
    private void Take(FrameBatch batch, int end, long timeUs)
    {
        byte[] reply = _chip.Reply;
        long[] heads = batch.Heads;
        long[] times = batch.TimesUs;
        long[] words = batch.Words;
        int index = batch.Count;
        int at = Header;

        // A standard data frame of up to 8 bytes has its length for flags, so its header is its head once other bits are masked.
        for (int plainEnd = batch.Stride == 0 ? end : 0; ; at += _frameSize)
        {
            for (; at < plainEnd && (heads[index] = BitConverter.ToInt64(reply, at) & 0xFF_0000_07FF) < 9L << 32; at += FrameHeader + 8)
            {
                times[index] = timeUs;
                words[index++] = BitConverter.ToInt64(reply, at + FrameHeader);
            }

            if (at == end)
            {
                break;
            }

            if (!TryTakeHeader(batch, index, at, reply[at + 4]))
            {
                continue;
            }

            times[index] = timeUs;
            if (plainEnd != 0)
            {
                words[index++] = BitConverter.ToInt64(reply, at + FrameHeader);
            }
            else
            {
                Array.Copy(reply, at + FrameHeader, batch.Data, index++ * batch.Stride, _chip.Payload);
            }
        }

        batch.Count = index;
    }

    /// <summary>False for CAN FD on a bus set up as classic: the chip has cut the frame short, and flagged it as invalid.</summary>
    private bool TryTakeHeader(FrameBatch batch, int index, int at, int flags)
    {
        int id = BitConverter.ToInt32(_chip.Reply, at);
        int length = _fdLengths[flags & 0x0F];
        id = (flags & IsExtended) == 0 ? id & 0x7FF : ((id & 0x7FF) << 18) | ((id >> 11) & 0x3FFFF) | FrameId.Extended;
        if (flags < IsFd)
        {
            batch.Heads[index] = FrameBatch.HeadOf((flags & IsRemote) == 0 ? id : id | FrameId.Remote, length < 8 ? length : 8);
            return true;
        }

        if (batch.Stride > 8)
        {
            // The bit after the flags says that the sender was error-passive.
            batch.FdFlags[index] = (byte)(((flags & SwitchesRate) == 0 ? 0 : 1) | ((_chip.Reply[at + 5] & 1) << 1));
        }

        batch.Heads[index] = FrameBatch.HeadOf(id, length | FrameBatch.Fd);
        return length <= _chip.Payload;
    }
}
