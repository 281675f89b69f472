using System.Buffers.Binary;
using System.IO.Compression;

namespace DbcGate.Traces.Formats;

/// <summary>
/// The objects of a BLF file as one run of bytes. The file holds them in containers, mostly compressed, and an object may
/// begin in one container and end in the next.
/// </summary>
internal sealed class BlfContent(InputStream input, Action<string, string> report)
{
    /// <summary>"LOBJ", header size (2), header version (2), object size (4), object type (4).</summary>
    public const int BaseHeaderSize = 16;

    /// <summary>Vector's tools write containers of 128 KB.</summary>
    public const int MaxObjectSize = 16 * 1024 * 1024;

    private const int ContainerType = 10;
    private const int ContainerHeaderSize = 32;
    private const int Stored = 0;
    private const int Zlib = 2;

    private readonly byte[] _header = new byte[BaseHeaderSize];
    private byte[] _packed = [];
    private byte[] _buffer = [];
    private int _start;
    private int _end;
    private bool _ended;

    public ReadOnlySpan<byte> Bytes => _buffer.AsSpan(_start.._end);

    /// <summary>Whether damage was reported since the caller last cleared this; what follows may start within an object.</summary>
    public bool HasGap { get; set; }

    /// <summary>Where the newest container starts in the file.</summary>
    public long Offset { get; private set; }

    public void Skip(int count) => _start += count;

    /// <summary>Appends the next container to <see cref="Bytes"/>; false at the end of the file.</summary>
    public bool Fill()
    {
        try
        {
            _ended = _ended || !FindHeader();
            if (!_ended)
            {
                ReadObject();
                return true;
            }
        }
        catch (InvalidDataException)
        {
            CutOff();
        }

        return false;
    }

    // Objects are padded, by a rule that writers disagree on, so the signature is searched for. That also finds the way past damage.
    private bool FindHeader()
    {
        Offset = input.Position;
        var count = input.ReadAtLeast(_header, BaseHeaderSize, throwOnEndOfStream: false);
        var skipped = 0L;
        while (count == BaseHeaderSize
            && !(_header.AsSpan().StartsWith("LOBJ"u8) && Size(_header) is >= BaseHeaderSize and <= MaxObjectSize))
        {
            _header.AsSpan(1).CopyTo(_header);
            count += input.Read(_header, BaseHeaderSize - 1, 1) - 1;
            skipped++;
        }

        if (skipped >= 8)
        {
            Lose($"{skipped} bytes from byte {Offset} on are damaged; they are skipped.");
        }
        else if (count is > 3 and < BaseHeaderSize)
        {
            CutOff();
        }

        Offset += skipped;
        return count == BaseHeaderSize;
    }

    private static int Size(ReadOnlySpan<byte> header) => BinaryPrimitives.ReadInt32LittleEndian(header[8..]);

    private void ReadObject()
    {
        var size = Size(_header);
        _packed = _packed.Length >= size ? _packed : new byte[Math.Max(size, 2 * _packed.Length)];
        _header.CopyTo(_packed, 0);
        var count = BaseHeaderSize + input.ReadAtLeast(
            _packed.AsSpan(BaseHeaderSize..size), size - BaseHeaderSize, throwOnEndOfStream: false);
        if (count < size)
        {
            CutOff();
        }

        if (BinaryPrimitives.ReadInt32LittleEndian(_header.AsSpan(12)) != ContainerType)
        {
            Append(_packed.AsSpan(0, count));
        }
        else if (count >= ContainerHeaderSize)
        {
            Unpack(count);
        }
    }

    private void Unpack(int count)
    {
        var method = BinaryPrimitives.ReadUInt16LittleEndian(_packed.AsSpan(16));
        var size = BinaryPrimitives.ReadInt32LittleEndian(_packed.AsSpan(24));
        if (method == Stored)
        {
            Append(_packed.AsSpan(ContainerHeaderSize..count));
            return;
        }

        if (method != Zlib || size is < 0 or > MaxObjectSize)
        {
            Lose($"the container at byte {Offset} has an unknown compression, or more than 16 MB; its frames are skipped.");
            return;
        }

        Reserve(size + 1);
        using var zlib = new ZLibStream(
            new MemoryStream(_packed, ContainerHeaderSize, count - ContainerHeaderSize), CompressionMode.Decompress);
        try
        {
            // Reading on to the end has the checksum verified.
            for (int read; _end < _buffer.Length && (read = zlib.Read(_buffer, _end, _buffer.Length - _end)) > 0;)
            {
                _end += read;
            }
        }
        catch (Exception damage) when (damage is InvalidDataException or IOException)
        {
            // What a cut container gave is right as far as it goes; what a damaged one gave may be wrong anywhere.
            if (!_ended)
            {
                Lose($"the container at byte {Offset} is damaged; its frames are skipped.");
            }
        }
    }

    private void Append(ReadOnlySpan<byte> bytes)
    {
        Reserve(bytes.Length);
        bytes.CopyTo(_buffer.AsSpan(_end));
        _end += bytes.Length;
    }

    private void Reserve(int count)
    {
        var kept = Bytes;
        _buffer = _buffer.Length >= kept.Length + count ? _buffer : new byte[kept.Length + count + 4096];
        kept.CopyTo(_buffer);
        (_start, _end) = (0, kept.Length);
    }

    private void Lose(string message)
    {
        report(TraceProblem.Damaged, message);
        (_start, HasGap) = (_end, true);
    }

    private void CutOff()
    {
        report(TraceProblem.CutOff, $"the file is cut off at byte {input.Position}; the frames before the cut are read.");
        _ended = HasGap = true;
    }
}
