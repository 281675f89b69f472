using System;
using DbcGate.Codec;

namespace DbcGate.Gateway.Can;

/// <summary>
/// The MCP2518FD's registers, which are 32 bits wide and little-endian, and its setting up. The names in comments are the data sheet's.
/// Its 2 KB of RAM hold four receive FIFOs and then, only where the gateway may transmit, the send FIFO.
/// </summary>
internal sealed class Mcp2518FdChip
{
    public const int WriteCommand = 0x20;
    public const int ReadCommand = 0x30;

    public const int Control = 0x000; // CiCON
    public const int Interrupts = 0x01C; // CiINT
    public const int ErrorCounts = 0x034; // CiTREC
    public const int Diagnostics = 0x03C; // CiBDIAG1
    public const int ReceiveControl = 0x05C; // CiFIFOCON1
    public const int ReceiveStatus = 0x060; // CiFIFOSTA1, then CiFIFOUA1
    public const int SendControl = 0x08C; // CiFIFOCON5
    public const int SendStatus = 0x090; // CiFIFOSTA5, then CiFIFOUA5
    public const int FilterControls = 0x1D0; // CiFLTCON, a byte for each filter
    public const int Ram = 0x400;

    /// <summary>From one FIFO's registers to the next one's.</summary>
    public const int FifoRegisters = 12;

    // The second byte of a FIFO's control register.
    public const int Advance = 0x01;
    public const int SendRequest = 0x02;
    public const int EmptyFifo = 0x04;

    /// <summary>In a filter's control, above the number of its FIFO.</summary>
    public const int FilterOn = 0x80;

    public const int NormalFd = 0;
    public const int ListenOnly = 3;
    public const int Configuration = 4;
    public const int NormalClassic = 6;

    /// <summary>Acknowledges frames, and cannot send.</summary>
    public const int Restricted = 7;

    /// <summary>The upper half of <see cref="Interrupts"/>: a received frame, a system error, a change of error state.</summary>
    public const int Enables = 0x3002;

    /// <summary>Where the first byte that was read stands in <see cref="Reply"/>.</summary>
    public const int Header = 2;

    /// <summary>The identifier and the flags, which come before the payload of each frame in RAM.</summary>
    public const int FrameHeader = 8;

    /// <summary>The most bytes of RAM in one read: a whole FIFO of CAN FD frames, or half of one of classic frames.</summary>
    public readonly int BurstBytes;

    public const int ReceiveFifos = 4;

    /// <summary>Each receive FIFO needs its own copy of the filters, and the chip has 32. With more than this, all frames pass.</summary>
    public const int MostFilters = 32 / ReceiveFifos;

    public const int SendDepth = 4;

    private const int NominalTiming = 0x004; // CiNBTCFG
    private const int DataTiming = 0x008; // CiDBTCFG
    private const int DelayCompensation = 0x00C; // CiTDC
    private const int Filters = 0x1F0; // CiFLTOBJ and CiMASK
    private const int Oscillator = 0xE00;
    private const int RamBytes = 2048;

    public readonly byte[] Request;

    /// <summary>Whole words long, since the ESP32's DMA writes whole words.</summary>
    public readonly byte[] Reply;

    /// <summary>Payload bytes that each frame takes in RAM.</summary>
    public readonly int Payload;

    public readonly int FrameSize;

    /// <summary>Frames in each receive FIFO.</summary>
    public readonly int FifoDepth;

    private readonly ISpiPort _spi;
    private readonly BusSettings _settings;

    public Mcp2518FdChip(BusSettings settings, ISpiPort spi)
    {
        _settings = settings;
        _spi = spi;
        Payload = _settings.DataTiming == null ? 8 : 64;
        FrameSize = FrameHeader + Payload;
        FifoDepth = FifoDepthOf(_settings.DataTiming != null, _settings.MayTransmit);
        BurstBytes = Payload == 8 ? 256 : 512;
        Request = new byte[Header + (_settings.MayTransmit ? FrameSize : 4)];
        Reply = new byte[4 + BurstBytes];
    }

    /// <summary>Always even, so that their controls are whole words. The last may stand twice.</summary>
    public int FiltersOfRank => IsFiltering ? (_settings.FilterCount + 1) & ~1 : 2;

    private bool IsFiltering => _settings.FilterCount is > 0 and <= MostFilters;

    public static int FifoDepthOf(bool carriesFd, bool mayTransmit) =>
        ((RamBytes / (FrameHeader + (carriesFd ? 64 : 8))) - (mayTransmit ? SendDepth : 0)) / ReceiveFifos;

    /// <summary>An identifier as the chip holds it: the leading 11 bits lowest, then the other 18 of an extended one.</summary>
    public static int ChipId(int id, bool extended) => extended ? ((id & FrameId.Mask) >> 18) | ((id & 0x3FFFF) << 11) : id & 0x7FF;

    public void Reset()
    {
        Request[0] = 0;
        Request[1] = 0;
        _spi.Write(Request, 2);
    }

    /// <summary>Reads into <see cref="Reply"/>.</summary>
    public void Read(int address, int count)
    {
        byte[] reply = Reply;
        reply[0] = (byte)(ReadCommand | (address >> 8));
        reply[1] = (byte)address;
        _spi.Transfer(reply, Header + count);
    }

    public int ReadWord(int address)
    {
        Read(address, 4);
        return BitConverter.ToInt32(Reply, Header);
    }

    /// <summary>Writes the bytes that follow the header of <see cref="Request"/>.</summary>
    public void Write(int address, int count)
    {
        Request[0] = (byte)(WriteCommand | (address >> 8));
        Request[1] = (byte)address;
        _spi.Write(Request, Header + count);
    }

    /// <summary>Writes the low <paramref name="count"/> bytes of a value.</summary>
    public void Set(int address, int value, int count)
    {
        Put(Header, value);
        Write(address, count);
    }

    /// <summary>Makes the FIFO with that control register advance, send or empty itself.</summary>
    public void Act(int control, int actions)
    {
        Request[Header] = (byte)actions;
        Write(control + 1, 1);
    }

    public void Put(int offset, int value)
    {
        for (int i = 0; i < 4; i++)
        {
            Request[offset + i] = (byte)(value >> (i * 8));
        }
    }

    public void RequestMode(int mode) => Set(Control + 3, mode, 1);

    public int ReadMode() => (ReadWord(Control) >> 21) & 7;

    /// <summary>Sets up a chip that has just been reset, short of joining the bus; false if it does not answer as one.</summary>
    public bool Configure()
    {
        const int Ready = 0x0460; // The oscillator runs, with no multiplier or divider.
        const int IsoWithoutQueues = 0x60; // ISO CRC, no protocol exceptions; the event FIFO and the send queue take no RAM.
        const int SilentAfterSystemError = 1 << 18; // SERR2LOM
        const int SendsUntilWithdrawn = 0x600080;
        return (ReadWord(Oscillator) & 0x047F) == Ready
            && ReadMode() == Configuration
            && Store(Control, (Configuration << 24) | SilentAfterSystemError | IsoWithoutQueues, 0x071F007F)
            && Store(NominalTiming, TimingWord(_settings.Timing))
            && (_settings.DataTiming == null || StoreDataTiming(_settings.DataTiming))
            && StoreReceiveFifos()
            && (!_settings.MayTransmit || StoreFifo(SendControl, SendDepth, SendsUntilWithdrawn))
            && Store(Interrupts, Enables << 16, ~0xFFFF);
    }

    private static int TimingWord(BusTiming timing) =>
        ((timing.Prescaler - 1) << 24) | ((timing.Segment1 - 1) << 16) | ((timing.Segment2 - 1) << 8) | (timing.JumpWidth - 1);

    private bool StoreDataTiming(BusTiming timing)
    {
        // At fast data rates a sender sees its own bits late. The chip measures that delay and adds this offset, the sample point.
        const int Automatic = 2 << 16;
        int offset = timing.Prescaler * (1 + timing.Segment1);
        int compensation = timing.Prescaler <= 2 && offset <= 63 ? Automatic | (offset << 8) : 0;
        return Store(DataTiming, TimingWord(timing)) && Store(DelayCompensation, compensation, 0x37F00);
    }

    private bool StoreReceiveFifos()
    {
        const int NotEmptyInterrupt = 0x01;
        for (int fifo = 0; fifo < ReceiveFifos; fifo++)
        {
            if (!StoreFifo(ReceiveControl + (fifo * FifoRegisters), FifoDepth, NotEmptyInterrupt) || !StoreFilters(fifo))
            {
                return false;
            }
        }

        return true;
    }

    private bool StoreFifo(int control, int depth, int options) =>
        Store(control, (Payload == 8 ? 0 : 7 << 29) | ((depth - 1) << 24) | options, unchecked((int)0xFF0000FF));

    private bool StoreFilters(int fifo)
    {
        const int Format = 1 << 30;
        for (int i = 0; i < FiltersOfRank; i++)
        {
            int id = 0;
            int mask = 0;
            if (IsFiltering)
            {
                int index = i < _settings.FilterCount ? i : i - 1;
                bool extended = (_settings.FilterId(index) & FrameId.Extended) != 0;
                id = ChipId(_settings.FilterId(index), extended) | (extended ? Format : 0);
                mask = ChipId(_settings.FilterMask(index), extended) | Format;
            }

            // A filter can be written only while it is off.
            int filter = (fifo * FiltersOfRank) + i;
            if (!Store(Filters + (filter * 8), id) || !Store(Filters + (filter * 8) + 4, mask))
            {
                return false;
            }

            Set(FilterControls + filter, FilterOn | (1 + fifo), 1);
            Read(FilterControls + filter, 1);
            if (Reply[Header] != (FilterOn | (1 + fifo)))
            {
                return false;
            }
        }

        return true;
    }

    private bool Store(int address, int value, int checkedBits = -1)
    {
        Set(address, value, 4);
        return ((ReadWord(address) ^ value) & checkedBits) == 0;
    }
}
