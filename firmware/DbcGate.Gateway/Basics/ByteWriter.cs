using System;
using DbcGate.Codec;

namespace DbcGate.Gateway.Basics;

/// <summary>Appends text to a buffer. The caller makes sure that there is room.</summary>
internal class ByteWriter(int capacity)
{
    public readonly byte[] Bytes = new byte[capacity];
    public int Count;

    public void Add(int value) => Bytes[Count++] = (byte)value;

    public void Add(byte[] bytes) => Add(bytes, 0, bytes.Length);

    public void Add(byte[] bytes, int start, int count)
    {
        Array.Copy(bytes, start, Bytes, Count, count);
        Count += count;
    }

    /// <summary>For short ASCII constants: on nanoCLR a string's indexer walks it from the start.</summary>
    public void Add(string ascii)
    {
        for (int i = 0, length = ascii.Length; i < length; i++)
        {
            Bytes[Count++] = (byte)ascii[i];
        }
    }

    public void AddSpaces(int count)
    {
        while (count-- > 0)
        {
            Bytes[Count++] = (byte)' ';
        }
    }

    public void AddNumber(long value)
    {
        Count += Digits.Width(value, 0);
        Digits.Write(value, 0, Bytes, Count);
    }

    /// <summary>A comma, and a member of a JSON object.</summary>
    public void AddField(string name, long value)
    {
        Add(",\"");
        Add(name);
        Add("\":");
        AddNumber(value);
    }

    public void AddHex(int value, int digits) => Count = Digits.WriteHex(value, digits, Bytes, Count);

    /// <summary>A <see cref="FrameId"/> as candump writes it: three hexadecimal digits, or eight for an extended one.</summary>
    public void AddFrameId(int id) => AddHex(id & FrameId.Mask, id >= FrameId.Extended ? 8 : 3);

    public void AddQuoted(byte[] text) => Count = JsonString.Write(text, Bytes, Count);

    public byte[] ToArray()
    {
        byte[] bytes = new byte[Count];
        Array.Copy(Bytes, bytes, Count);
        return bytes;
    }
}
