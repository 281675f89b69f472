using DbcGate.Codec;
using DbcGate.Gateway.Can;

namespace DbcGate.Cases;

/// <summary>A frame on the wire, in the terms of the CAN standard.</summary>
internal sealed class BusFrame(int id, bool extended, byte[] data)
{
    private const string Digits = "0123456789ABCDEF";

    public readonly int Id = id;
    public readonly bool Extended = extended;
    public readonly byte[] Data = data;
    public bool Remote;
    public bool Fd;

    /// <summary>The length code; classic frames may carry 9 to 15 for 8 bytes.</summary>
    public int Code = data.Length <= 8 ? data.Length : data.Length <= 24 ? 6 + (data.Length / 4) : 11 + (data.Length / 16);

    /// <summary>The first 11 identifier bits, which both formats have.</summary>
    public int BaseId => Extended ? Id >> 18 : Id;

    public int Extension => Extended ? Id & 0x3FFFF : 0;

    public int GatewayId => Id | (Extended ? FrameId.Extended : 0) | (Remote ? FrameId.Remote : 0);

    public int GatewayLength => Data.Length | (Fd ? FrameBatch.Fd : 0);

    public static int LengthOf(int code, bool fd) => code <= 8 ? code : !fd ? 8 : code <= 12 ? (code - 6) * 4 : (code - 11) * 16;

    /// <summary>A standard frame that can be told from others by its number.</summary>
    public static BusFrame Numbered(int number) => new(0x100, false, [(byte)(number >> 8), (byte)number]);

    public static BusFrame Of(FrameBatch batch, int index)
    {
        int id = batch.IdAt(index);
        byte[] data = new byte[batch.LengthAt(index) & ~FrameBatch.Fd];
        byte[] bytes = batch.Stride == 0 ? System.BitConverter.GetBytes(batch.Words[index]) : batch.Data;
        System.Array.Copy(bytes, index * batch.Stride, data, 0, data.Length);
        return new BusFrame(id & FrameId.Mask, (id & FrameId.Extended) != 0, data)
        {
            Remote = (id & FrameId.Remote) != 0,
            Fd = batch.LengthAt(index) >= FrameBatch.Fd,
        };
    }

    /// <summary>Much as candump writes it: 123#0102, 00000123##0102, 123#R2.</summary>
    public override string ToString()
    {
        string text = Hex(Id, Extended ? 8 : 3) + (Fd ? "##" : "#") + (Remote ? "R" + Hex(Data.Length, 1) : "");
        for (int i = 0; i < Data.Length && !Remote; i++)
        {
            text += Hex(Data[i], 2);
        }

        return text;
    }

    private static string Hex(int value, int digits)
    {
        char[] text = new char[digits];
        for (int i = 0; i < digits; i++)
        {
            text[digits - 1 - i] = Digits[(value >> (i * 4)) & 15];
        }

        return new string(text);
    }
}
