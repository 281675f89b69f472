namespace DbcGate.Cases;

/// <summary>A PUBLISH packet as the broker model read it.</summary>
internal sealed class Publication(string topic, string payload, int packetId, bool isRetained)
{
    public string Topic => topic;

    public string Payload => payload;

    /// <summary>0 at QoS 0.</summary>
    public int PacketId => packetId;

    public bool IsRetained => isRetained;

    public bool IsRecord => payload.Length > 8 && payload.Substring(0, 8) == "{\"time\":";

    /// <summary>The payload without the spaces that pad its fields.</summary>
    public string Compact()
    {
        char[] text = payload.ToCharArray();
        int count = 0;
        bool inString = false;
        for (int i = 0; i < text.Length; i++)
        {
            char next = text[i];
            inString ^= next == '"' && (count == 0 || text[count - 1] != '\\');
            if (inString || next != ' ')
            {
                text[count++] = next;
            }
        }

        return new string(text, 0, count);
    }
}
