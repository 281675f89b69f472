using System;
using DbcGate.Codec;
using static DbcGate.Gateway.Can.Mcp2515Chip;

namespace DbcGate.Gateway.Can;

/// <summary>
/// The driver of the MCP2515, which holds two received frames. A transfer costs the interpreter more than its bytes do,
/// so one read takes in the flags and both buffers, and one write frees them.
/// </summary>
internal sealed partial class Mcp2515(BusSettings settings, ISpiPort spi, IInterruptLine line) : SpiController("MCP2515", settings, line)
{
    // Places in the reply to a read that starts at Flags.
    private const int FlagsAt = Header;
    private const int ErrorFlagsAt = Header + ErrorFlags - Flags;
    private const int ControlAt = Header + Control - Flags;
    private const int Frame0At = Header + ReceiveBuffer0 + 1 - Flags;
    private const int Frame1At = Header + ReceiveBuffer1 + 1 - Flags;
    private const int FrameSize = 13;

    // The bits of ErrorFlags.
    private const int Warning = 0x01;
    private const int Passive = 0x18;
    private const int BusOff = 0x20;
    private const int Overflow = 0xC0;

    private const int SendRequest = 0x08;
    private const int Received = Received0 | Received1;

    private readonly Mcp2515Chip _chip = new(spi);
    private readonly byte[] _release = [ModifyCommand, Flags, 0, 0];
    private readonly int _mode = settings.MayTransmit || settings.Acknowledge ? Normal : ListenOnly;
    private int _knownErrorFlags;
    private bool _secondIsOlder;

    protected override void Stop() => _chip.Set(Control, Configuration);

    protected override void Reset() => _chip.Command(ResetCommand);

    protected override bool Configure()
    {
        _knownErrorFlags = 0;
        _secondIsOlder = false;
        if (!_chip.Configure(Settings))
        {
            return false;
        }

        _chip.Set(Control, _mode);
        return true;
    }

    protected override bool HasJoined() => (_chip.Read(Status, 2) & ModeBits) == (_mode & ModeBits) && _chip.Reply[Header + 1] == _mode;

    protected override bool Drain(FrameBatch batch, long timeUs)
    {
        byte[] reply = _chip.Reply;
        do
        {
            _ = _chip.Read(Flags, Frame1At + FrameSize - Header);
            int flags = reply[FlagsAt];
            int taken = flags & Received;
            if (taken == 0 || reply[ControlAt] != _mode || ((flags & MessageError) != 0 && _mode == ListenOnly))
            {
                return false;
            }

            if (taken != Received)
            {
                Take(batch, taken == Received0 ? Frame0At : Frame1At, timeUs);
            }
            else
            {
                Take(batch, _secondIsOlder ? Frame1At : Frame0At, timeUs);
                if (batch.Count < batch.Capacity)
                {
                    Take(batch, _secondIsOlder ? Frame0At : Frame1At, timeUs);
                }
                else
                {
                    taken = _secondIsOlder ? Received1 : Received0;
                }
            }

            bool stateChanged = false;
            if (reply[ErrorFlagsAt] != _knownErrorFlags)
            {
                stateChanged = CountOverflow(reply[ErrorFlagsAt]) != _knownErrorFlags;
            }

            _release[2] = (byte)(taken | (flags & ErrorChanged));
            spi.Write(_release, 4);

            // A frame that came while only the first buffer was full went to the second, and is older than the first buffer's next.
            bool more = Line.IsActive;
            _secondIsOlder = more && taken == Received0;
            if (stateChanged)
            {
                return false;
            }

            if (!more)
            {
                break;
            }
        }
        while (batch.Count < batch.Capacity);
        return true;
    }

    protected override bool Inspect()
    {
        const int At = Header - TransmitErrors;
        byte[] reply = _chip.Reply;
        _chip.Read(TransmitErrors, Control + 1 - TransmitErrors);
        if (reply[At + Control] != _mode || (reply[At + Status] & ModeBits) != (_mode & ModeBits) || reply[At + Enables] != Interrupts)
        {
            return false;
        }

        Health.TransmitErrors = reply[At + TransmitErrors];
        Health.ReceiveErrors = reply[At + TransmitErrors + 1];
        int flags = reply[At + Flags];
        int errors = _knownErrorFlags = CountOverflow(reply[At + ErrorFlags]);
        int done = flags & (ErrorChanged | MessageError);
        if ((flags & MessageError) != 0)
        {
            // While it only listens, the chip stores damaged frames like good ones, and nothing tells which is which.
            Health.BusErrors++;
            done |= _mode == ListenOnly ? Received : 0;
            _secondIsOlder &= _mode != ListenOnly;
        }

        if (done != 0)
        {
            _chip.Clear(Flags, done);
        }

        HasReceived = (flags & Received & ~done) != 0;
        IsSending = Settings.MayTransmit && BusyBuffers() != 0;
        Enter((errors & BusOff) != 0 ? BusState.BusOff
            : (errors & Passive) != 0 ? BusState.Passive
            : (errors & Warning) != 0 ? BusState.Warning
            : BusState.Active);
        return true;
    }

#if !NO_SENDING
    protected override bool Transmit(int id, byte[] data, int length)
    {
        // Each buffer's priority is its number. Taking one below all that wait keeps the frames in order.
        int busy = BusyBuffers();
        if ((busy & 0x04) != 0)
        {
            return false;
        }

        int buffer = (busy & 0x10) != 0 ? 0 : busy != 0 ? 1 : 2;
        byte[] request = _chip.Request;
        request[Header] = (byte)buffer;
        PutId(request, Header + 1, id);
        request[Header + 5] = (byte)(length | ((id & FrameId.Remote) != 0 ? 0x40 : 0));
        Array.Copy(data, 0, request, Header + 6, length);
        _chip.Write(SendBuffers + (buffer * 16), 6 + length);

        // Setting the request bit by a register write instead can make the chip send the frame twice.
        _chip.Command(SendCommand | (1 << buffer));
        return true;
    }
#endif

    protected override void Withdraw()
    {
        for (int buffer = 0; buffer < 3; buffer++)
        {
            _chip.Clear(SendBuffers + (buffer * 16), SendRequest);
        }
    }

    private void Take(FrameBatch batch, int at, long timeUs)
    {
        byte[] reply = _chip.Reply;
        int index = batch.Count++;
        int low = reply[at + 1];
        int code = reply[at + 4];
        int id = (reply[at] << 3) | (low >> 5);
        if ((low & 0x18) != 0)
        {
            id = (low & 0x08) == 0
                ? id | FrameId.Remote
                : (id << 18) | ((low & 0x03) << 16) | (reply[at + 2] << 8) | reply[at + 3]
                    | ((code & 0x40) == 0 ? FrameId.Extended : FrameId.Extended | FrameId.Remote);
        }

        batch.Heads[index] = ((code & 0x08) == 0 ? (code & 0x07L) << 32 : 8L << 32) + id;
        batch.TimesUs[index] = timeUs;
        if (batch.Stride == 0)
        {
            batch.Words[index] = BitConverter.ToInt64(reply, at + 5);
        }
        else
        {
            Array.Copy(reply, at + 5, batch.Data, index * batch.Stride, 8);
        }
    }

    /// <summary>Counts and clears an overflow, and returns the other error flags.</summary>
    private int CountOverflow(int errorFlags)
    {
        if ((errorFlags & Overflow) != 0)
        {
            Health.Overflows++;
            _chip.Clear(ErrorFlags, Overflow);
        }

        return errorFlags & ~Overflow;
    }

    /// <summary>The request bits of the send buffers: 0x04, 0x10 and 0x40.</summary>
    private int BusyBuffers()
    {
        _chip.Reply[0] = StatusCommand;
        spi.Transfer(_chip.Reply, 2);
        return _chip.Reply[1] & 0x54;
    }
}
