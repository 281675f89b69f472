namespace DbcGate.Dbc;

/// <summary>A frame made from values.</summary>
public sealed class EncodedFrame
{
    internal EncodedFrame(Message message, byte[] data)
    {
        Id = message.Id;
        IsExtended = message.IsExtended;
        IsFd = message.IsFd;
        Data = data;
    }

    /// <summary>The identifier, without any flag.</summary>
    public uint Id { get; }

    /// <summary>Whether the identifier has 29 bits.</summary>
    public bool IsExtended { get; }

    /// <summary>Whether this is a CAN FD frame.</summary>
    public bool IsFd { get; }

    /// <summary>The payload.</summary>
    public byte[] Data { get; }

    /// <summary>Gives the frame as cansend takes it: <c>123#1122</c>, or <c>123##01122</c> for CAN FD.</summary>
    public override string ToString() => $"{(IsExtended ? $"{Id:X8}" : $"{Id:X3}")}{(IsFd ? "##0" : "#")}{Convert.ToHexString(Data)}";
}
