using System.Runtime.InteropServices;
using DbcGate.Codec;

namespace DbcGate.Traces.Live;

/// <summary>
/// The kernel's CAN structures and constants, from linux/can.h and linux/can/raw.h. A test compiles them against those headers.
/// </summary>
internal static class LinuxCan
{
    public const int Family = 29;
    public const int RawProtocol = 1;
    public const int RawLevel = 101;
    public const int FdFramesOption = 5;

    public const int AddressSize = 24;
    public const int AddressIndexOffset = 4;

    public const int ClassicSize = 16;
    public const int FdSize = 72;
    public const int LengthOffset = 4;
    public const int FlagsOffset = 5;
    public const int DataOffset = 8;

    public const uint ExtendedFlag = 0x8000_0000;
    public const uint RemoteFlag = 0x4000_0000;
    public const uint ErrorFlag = 0x2000_0000;

    public static int IdOf(uint canId) =>
        (canId & ExtendedFlag) != 0 ? ((int)canId & FrameId.Mask) | FrameId.Extended : (int)canId & Frame.MaxStandardId;

    /// <summary>False for an error frame, and for what is neither a can_frame nor a canfd_frame.</summary>
    public static bool TryRead(ReadOnlySpan<byte> bytes, Frame frame)
    {
        var canId = bytes.Length is ClassicSize or FdSize ? MemoryMarshal.Read<uint>(bytes) : ErrorFlag;
        if ((canId & ErrorFlag) != 0)
        {
            return false;
        }

        var isFd = bytes.Length == FdSize;
        frame.SetData(IdOf(canId), Math.Min(bytes[LengthOffset], bytes.Length - DataOffset), isFd, isFd ? bytes[FlagsOffset] & 3 : 0);
        bytes.Slice(DataOffset, frame.Length).CopyTo(frame.Data);
        if ((canId & RemoteFlag) != 0 && !isFd)
        {
            frame.SetRemote(frame.Id, frame.Length);
        }

        return true;
    }

    /// <summary>Returns the structure's size.</summary>
    public static int Write(Frame frame, Span<byte> bytes)
    {
        bytes[..FdSize].Clear();
        MemoryMarshal.Write(
            bytes, (uint)(frame.Id & FrameId.Mask) | (frame.IsExtended ? ExtendedFlag : 0) | (frame.IsRemote ? RemoteFlag : 0));
        bytes[LengthOffset] = (byte)(frame.IsRemote ? frame.RequestedLength : Frame.FdLength(Frame.FdCode(frame.Length)));
        bytes[FlagsOffset] = (byte)(frame.FdFlags & Frame.BitRateSwitch);
        frame.Payload.CopyTo(bytes[DataOffset..]);
        return frame.IsFd ? FdSize : ClassicSize;
    }

    public static byte[] Address(int interfaceIndex)
    {
        var address = new byte[AddressSize];
        MemoryMarshal.Write(address, (ushort)Family);
        MemoryMarshal.Write(address.AsSpan(AddressIndexOffset), interfaceIndex);
        return address;
    }
}
