using System;
using DbcGate.Codec;

namespace DbcGate.Gateway.Can;

/// <summary>
/// The MCP2518FD's registers, which are 32 bits wide and little-endian, and its setting up. The names in comments are the data sheet's.
/// Its 2 KB of RAM hold the receive FIFO and then, only where the gateway may transmit, the send FIFO.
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
    public const int SendControl = 0x068; // CiFIFOCON2
    public const int SendStatus = 0x06C; // CiFIFOSTA2, then CiFIFOUA2
    public const int Ram = 0x400;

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

    /// <summary>The most bytes of RAM in one read: all 32 classic frames, or 8 of CAN FD.</summary>
    public const int BurstBytes = 576;

    public const int SendDepth = 4;

    private const int NominalTiming = 0x004; // CiNBTCFG
    private const int DataTiming = 0x008; // CiDBTCFG
    private const int DelayCompensation = 0x00C; // CiTDC
    private const int FilterControls = 0x1D0; // CiFLTCON, a byte for each filter
    private const int Filters = 0x1F0; // CiFLTOBJ and CiMASK
    private const int Oscillator = 0xE00;
    private const int RamBytes = 2048;

    public readonly byte[] Request = new byte[Header + BurstBytes];

    /// <summary>Whole words long, since the ESP32's DMA writes whole words.</summary>
    public readonly byte[] Reply = new byte[4 + BurstBytes];

    /// <summary>Payload bytes that each frame takes in RAM.</summary>
    public readonly int Payload;

    public readonly int ReceiveDepth;

    private readonly ISpiPort _spi;
    private readonly BusSettings _settings;

    public Mcp2518FdChip(BusSettings settings, ISpiPort spi)
    {
        _settings = settings;
        _spi = spi;
        Payload = _settings.DataTiming == null ? 8 : 64;
        int room = (RamBytes / (FrameHeader + Payload)) - (_settings.MayTransmit ? SendDepth : 0);
        ReceiveDepth = room < 32 ? room : 32;
    }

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
        Request[0] = (byte)(ReadCommand | (address >> 8));
        Request[1] = (byte)address;
        _spi.Transfer(Request, Reply, Header + count);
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
        const int Sizes = unchecked((int)0xFF0000FF);
        const int NotEmptyInterrupt = 0x01;
        const int SendsUntilWithdrawn = 0x600080;
        int payloadCode = Payload == 8 ? 0 : 7 << 29;
        return (ReadWord(Oscillator) & 0x047F) == Ready
            && ReadMode() == Configuration
            && Store(Control, (Configuration << 24) | SilentAfterSystemError | IsoWithoutQueues, 0x071F007F)
            && Store(NominalTiming, TimingWord(_settings.Timing))
            && (_settings.DataTiming == null || StoreDataTiming(_settings.DataTiming))
            && Store(ReceiveControl, payloadCode | ((ReceiveDepth - 1) << 24) | NotEmptyInterrupt, Sizes)
            && (!_settings.MayTransmit || Store(SendControl, payloadCode | ((SendDepth - 1) << 24) | SendsUntilWithdrawn, Sizes))
            && StoreFilters()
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

    private bool StoreFilters()
    {
        const int Format = 1 << 30;
        const int IntoFifo1 = 0x81;
        int count = _settings.FilterCount <= 32 ? _settings.FilterCount : 0;
        for (int i = 0; i < count || i == 0; i++)
        {
            int id = 0;
            int mask = 0;
            if (count > 0)
            {
                bool extended = (_settings.FilterId(i) & FrameId.Extended) != 0;
                id = ChipId(_settings.FilterId(i), extended) | (extended ? Format : 0);
                mask = ChipId(_settings.FilterMask(i), extended) | Format;
            }

            // A filter can be written only while it is off.
            if (!Store(Filters + (i * 8), id) || !Store(Filters + (i * 8) + 4, mask))
            {
                return false;
            }

            Set(FilterControls + i, IntoFifo1, 1);
            Read(FilterControls + i, 1);
            if (Reply[Header] != IntoFifo1)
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
