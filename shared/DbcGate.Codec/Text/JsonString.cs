namespace DbcGate.Codec;

/// <summary>Puts UTF-8 text in quotation marks for JSON.</summary>
internal static class JsonString
{
    public static int Size(byte[] text)
    {
        int size = text.Length + 2;
        foreach (int next in text)
        {
            size += next < ' ' ? 5 : next == '"' || next == '\\' ? 1 : 0;
        }

        return size;
    }

    /// <summary>Writes <see cref="Size"/> bytes and returns the position after them.</summary>
    public static int Write(byte[] text, byte[] buffer, int position)
    {
        buffer[position++] = (byte)'"';
        foreach (int next in text)
        {
            if (next < ' ')
            {
                buffer[position++] = (byte)'\\';
                buffer[position++] = (byte)'u';
                position = Digits.WriteHex(next, 4, buffer, position);
                continue;
            }

            if (next == '"' || next == '\\')
            {
                buffer[position++] = (byte)'\\';
            }

            buffer[position++] = (byte)next;
        }

        buffer[position++] = (byte)'"';
        return position;
    }
}
