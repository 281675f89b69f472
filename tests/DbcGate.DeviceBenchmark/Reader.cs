using System;
using System.Text;

namespace DbcGate.DeviceBenchmark;

/// <summary>Reads what the host wrote with a BinaryWriter.</summary>
internal sealed class Reader(byte[] bytes)
{
    private int _at;

    public int Int32() => BitConverter.ToInt32(bytes, Skip(4));

    public long Int64() => BitConverter.ToInt64(bytes, Skip(8));

    public double Double() => BitConverter.ToDouble(bytes, Skip(8));

    public string Text()
    {
        int length = Int32();
        return Encoding.UTF8.GetString(bytes, Skip(length), length);
    }

    public void Copy(byte[] to, int offset, int count) => Array.Copy(bytes, Skip(count), to, offset, count);

    private int Skip(int count)
    {
        _at += count;
        return _at - count;
    }
}
