using System.Text;
using DbcGate.Codec;
using DbcGate.Traces.Text;

namespace DbcGate.Traces.Live;

/// <summary>
/// A frame in SLCAN: a letter, the identifier, a length code, the data and perhaps a time stamp, as in <c>t12321122</c>.
/// The letter is t for data, r for remote, and from CANable 2, d for CAN FD and b with the bit rate switch; a capital means extended.
/// </summary>
internal static class SlcanText
{
    /// <summary>Whether the line is meant as a frame, rather than as a reply or a command.</summary>
    public static bool IsFrame(ReadOnlySpan<byte> line) => line.Length > 0 && "tTrRdDbB"u8.Contains(line[0]);

    public static bool TryParse(ReadOnlySpan<byte> line, Frame frame)
    {
        var letter = (char)(line[0] | 0x20);
        var isExtended = line[0] != letter;
        var codeAt = isExtended ? 9 : 4;
        var id = line.Length > codeAt ? Numerals.Hex(line[1..codeAt]) : -1;
        if (id < 0 || id > (isExtended ? FrameId.Mask : Frame.MaxStandardId) || Numerals.Hex(line[codeAt]) is not (>= 0 and var code))
        {
            return false;
        }

        var isFd = letter is 'd' or 'b';
        var length = letter == 'r' ? 0 : isFd ? Frame.FdLength(code) : Math.Min(code, Frame.MaxClassicLength);
        var rest = line[(codeAt + 1)..];
        if (rest.Length - (2 * length) is not (0 or 4 or 8) || (rest.Length > 2 * length && Numerals.Hex(rest[(2 * length)..]) < 0))
        {
            return false;
        }

        frame.SetData((int)id | (isExtended ? FrameId.Extended : 0), length, isFd, letter == 'b' ? Frame.BitRateSwitch : 0);
        if (letter == 'r')
        {
            frame.SetRemote(frame.Id, code);
        }

        return Convert.FromHexString(rest[..(2 * length)], frame.Data, out _, out _) == System.Buffers.OperationStatus.Done;
    }

    /// <summary>A CAN FD payload is padded with zeros to the next length that exists.</summary>
    public static byte[] Format(Frame frame)
    {
        var letter = frame.IsRemote ? 'r' : !frame.IsFd ? 't' : (frame.FdFlags & Frame.BitRateSwitch) != 0 ? 'b' : 'd';
        var code = frame.IsRemote ? frame.RequestedLength : Frame.FdCode(frame.Length);
        var data = frame.IsRemote ? "" : Convert.ToHexString(frame.Payload).PadRight(2 * Frame.FdLength(code), '0');
        return Encoding.ASCII.GetBytes(
            $"{(frame.IsExtended ? char.ToUpperInvariant(letter) : letter)}{Frame.IdText(frame.Id)}{code:X}{data}\r");
    }
}
