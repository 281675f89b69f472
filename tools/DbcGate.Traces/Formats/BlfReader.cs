using System.Buffers.Binary;
using DbcGate.Codec;
using DbcGate.Dbc;

namespace DbcGate.Traces.Formats;

/// <summary>Vector's binary log format. All numbers are little-endian; objects other than CAN frames are skipped.</summary>
internal sealed class BlfReader : IFrameReader
{
    private const int FileHeaderSize = 72;
    private const int CanMessage = 1;
    private const int CanError = 2;
    private const int CanErrorExt = 73;
    private const int CanMessage2 = 86;
    private const int CanFdMessage = 100;
    private const int CanFdMessage64 = 101;
    private const int CanFdError64 = 104;

    private readonly InputStream _input;
    private readonly BlfContent _content;
    private readonly Action<string, string> _report;
    private readonly long _startUs;
    private readonly long _statedSize;
    private bool _ended;

    public BlfReader(InputStream input, string name, Action<TraceProblem> report)
    {
        _input = input;
        _report = (code, message) => report(new TraceProblem(name, 0, code, message));
        _content = new BlfContent(input, _report);

        // "LOGG", header size, 8 bytes of versions, file size (8), 16 bytes of counts, then start and end as Windows SYSTEMTIME.
        var header = new byte[FileHeaderSize];
        var rest = input.ReadAtLeast(header, FileHeaderSize, throwOnEndOfStream: false) == FileHeaderSize
            ? Int32(header, 4) - FileHeaderSize
            : -1;
        if (rest is < 0 or > 65536 || input.ReadAtLeast(new byte[rest], rest, throwOnEndOfStream: false) < rest)
        {
            throw new InputException($"{name}: error {TraceProblem.Unreadable}: the header of this BLF file is cut off or damaged.");
        }

        _statedSize = BinaryPrimitives.ReadInt64LittleEndian(header.AsSpan(16));
        var secondUs = (UInt16(header, 52) * 1_000_000L) + (UInt16(header, 54) * 1000L);
        _startUs = Clock.UnixUs(UInt16(header, 40), UInt16(header, 42), UInt16(header, 46), UInt16(header, 48), UInt16(header, 50),
            secondUs) ?? 0;
    }

    public string Format => "Vector BLF";

    public long ErrorFrames { get; private set; }

    public bool Read(Frame frame)
    {
        while (!_ended)
        {
            var bytes = _content.Bytes;
            var start = bytes.IndexOf("LOBJ"u8);
            var size = start >= 0 && bytes.Length >= start + BlfContent.BaseHeaderSize
                ? Int32(bytes, start + 8)
                : BlfContent.BaseHeaderSize;
            if (start >= 8 || (start < 0 && bytes.Length >= 12) || size is < BlfContent.BaseHeaderSize or > BlfContent.MaxObjectSize)
            {
                NoteDamage();
                _content.Skip(start < 0 ? bytes.Length - 3 : Math.Max(start, 1));
            }
            else if (start >= 0 && bytes.Length >= start + size)
            {
                _content.Skip(start + size);
                if (Take(bytes.Slice(start, size), frame))
                {
                    return true;
                }
            }
            else if (!_content.Fill())
            {
                _ended = true;
                if (!_content.HasGap && (start >= 0 || _input.Position + 4 < _statedSize))
                {
                    _report(TraceProblem.CutOff, $"the file is cut off at byte {_input.Position}; the frames before the cut are read.");
                }
            }
        }

        return false;
    }

    private static int Int32(ReadOnlySpan<byte> bytes, int offset) => BinaryPrimitives.ReadInt32LittleEndian(bytes[offset..]);

    private static int UInt16(ReadOnlySpan<byte> bytes, int offset) => BinaryPrimitives.ReadUInt16LittleEndian(bytes[offset..]);

    // After the base header: flags (4; 1 means units of 10 µs, else ns), 4 bytes, the time (8), and in version 2 another 8.
    private bool Take(ReadOnlySpan<byte> item, Frame frame)
    {
        var type = Int32(item, 12);
        if (type is not (CanMessage or CanMessage2 or CanFdMessage or CanFdMessage64))
        {
            ErrorFrames += type is CanError or CanErrorExt or CanFdError64 ? 1 : 0;
            return false;
        }

        var headerSize = UInt16(item, 6) == 2 ? 40 : 32;
        if (item.Length < headerSize + 16 || !Fill(type, item[headerSize..], frame))
        {
            NoteDamage();
            return false;
        }

        var time = BinaryPrimitives.ReadUInt64LittleEndian(item[24..]);
        frame.TimeUs = _startUs + (long)(Int32(item, 16) == 1 ? Math.Min(time, 1UL << 50) * 10 : time / 1000);
        return true;
    }

    private static bool Fill(int type, ReadOnlySpan<byte> body, Frame frame)
    {
        var flags = type == CanFdMessage64 ? Int32(body, 12) : body[2];
        var (channel, code, isRemote, fdBits, length, dataStart) = type switch
        {
            CanFdMessage64 => (body[0], body[1], (flags & 0x10) != 0, (flags >> 12) & 7, body[2], 40),
            CanFdMessage => (UInt16(body, 0), body[3], (flags & 0x80) != 0, body[13] & 7, body[14], 20),
            _ => (UInt16(body, 0), (int)body[3], (flags & 0x80) != 0, 0, (int)body[3], 8),
        };

        // The three bits are, from the lowest: CAN FD, bit rate switch, error-passive.
        var isFd = (fdBits & 1) != 0;
        var id = (Int32(body, 4) & FrameId.Mask) | (Int32(body, 4) < 0 ? FrameId.Extended : 0);
        length = isRemote ? 0 : Math.Min(length, isFd ? Frame.MaxLength : Frame.MaxClassicLength);
        if (body.Length < dataStart || Channels.Numbered(Math.Max(channel - 1, 0)) is not { } name)
        {
            return false;
        }

        // An object may state more bytes than it holds before its extension, whose offset counts from the object's start.
        var dataEnd = type == CanFdMessage64 && body[35] >= 32 + dataStart ? Math.Min(body[35] - 32, body.Length) : body.Length;
        frame.Channel = name;
        frame.SetData(id, length, isFd, isFd ? fdBits >> 1 : 0);
        frame.Payload.Clear();
        body[dataStart..Math.Min(dataStart + length, dataEnd)].CopyTo(frame.Data);
        if (isRemote)
        {
            frame.SetRemote(id, code);
        }

        return true;
    }

    private void NoteDamage()
    {
        if (!_content.HasGap)
        {
            _report(TraceProblem.Damaged, $"an object in the container at byte {_content.Offset} is damaged; it is skipped.");
        }

        _content.HasGap = true;
    }
}
