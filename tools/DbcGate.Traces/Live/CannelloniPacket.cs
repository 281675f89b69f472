using System.Buffers.Binary;

namespace DbcGate.Traces.Live;

/// <summary>
/// A datagram of cannelloni's version 2, big-endian: version, operation (0, data), sequence number and a 16-bit count of frames.
/// A frame is Linux's 32-bit can_id, a length (plus 0x80 and then a byte of flags for CAN FD) and, unless it is remote, the data.
/// </summary>
internal static class CannelloniPacket
{
    public const int HeaderSize = 5;
    public const int SequenceOffset = 2;

    private const int FdFlag = 0x80;

    /// <summary>Whether the datagram holds exactly the frames that it announces. Nothing is taken from one that does not.</summary>
    public static bool IsWhole(ReadOnlySpan<byte> packet, Frame scratch)
    {
        if (packet is not [2, 0, _, _, _, .. var rest])
        {
            return false;
        }

        for (int count = BinaryPrimitives.ReadUInt16BigEndian(packet[3..]); count > 0; count--)
        {
            var size = Read(rest, scratch, out _);
            if (size < 0)
            {
                return false;
            }

            rest = rest[size..];
        }

        return rest.IsEmpty;
    }

    /// <summary>Reads the frame at the start of <paramref name="bytes"/>; returns its size, or -1.</summary>
    public static int Read(ReadOnlySpan<byte> bytes, Frame frame, out bool isError)
    {
        isError = false;
        if (bytes.Length < 5)
        {
            return -1;
        }

        var canId = BinaryPrimitives.ReadUInt32BigEndian(bytes);
        var isFd = (bytes[4] & FdFlag) != 0;
        var isRemote = (canId & LinuxCan.RemoteFlag) != 0;
        var length = bytes[4] & ~FdFlag;
        var start = isFd ? 6 : 5;
        var size = start + (isRemote ? 0 : length);
        if (size > bytes.Length || length > (isFd ? Frame.MaxLength : Frame.MaxClassicLength))
        {
            return -1;
        }

        isError = (canId & LinuxCan.ErrorFlag) != 0;
        frame.SetData(LinuxCan.IdOf(canId), length, isFd, isFd ? bytes[5] & 3 : 0);
        bytes[start..size].CopyTo(frame.Data);
        if (isRemote)
        {
            frame.SetRemote(frame.Id, length);
        }

        return size;
    }
}
