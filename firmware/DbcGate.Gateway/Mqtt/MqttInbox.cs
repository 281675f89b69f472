namespace DbcGate.Gateway.Mqtt;

/// <summary>Cuts the broker's bytes into packets, and checks each one's form. It never allocates, whatever a length claims.</summary>
internal sealed class MqttInbox(int capacity)
{
    public const int Incomplete = 0;
    public const int Complete = 1;
    public const int Malformed = 2;
    public const int Oversized = 3;

    private const int LengthKnown = -1;

    /// <summary>The last complete packet: its first byte, and what follows its length.</summary>
    public readonly byte[] Body = new byte[capacity];
    public int First;
    public int Size;

    /// <summary>Where the length's next seven bits go, or <see cref="LengthKnown"/>.</summary>
    private int _shift;
    private int _taken;
    private bool _inPacket;

    /// <summary>The first two bytes of the body as a number: a packet id, or the size of a publication's topic.</summary>
    public int LeadingShort => (Body[0] << 8) | Body[1];

    public bool IsPublication => (First & ~MqttPacket.Retain) == MqttPacket.Publish;

    public void Clear() => _inPacket = false;

    /// <summary>Takes one byte, and says what that makes of the packet.</summary>
    public int Take(int next)
    {
        if (!_inPacket)
        {
            _inPacket = true;
            First = next;
            Size = _shift = _taken = 0;
            return IsPublication || FixedSize() >= 0 ? Incomplete : Malformed;
        }

        if (_shift != LengthKnown)
        {
            Size |= (next & 0x7F) << _shift;
            if (next >= 0x80)
            {
                _shift += 7;
                return _shift > 21 ? Malformed : Incomplete;
            }

            _shift = LengthKnown;
            if (IsPublication ? Size < 3 : Size != FixedSize())
            {
                return Malformed;
            }

            // A retained message would come again after each reconnect, for ever; since none is ever used, it is read past.
            if (Size > Body.Length && (First & MqttPacket.Retain) == 0)
            {
                return Oversized;
            }
        }
        else if (_taken++ < Body.Length)
        {
            Body[_taken - 1] = (byte)next;
        }

        if (_taken < Size)
        {
            return Incomplete;
        }

        _inPacket = false;
        return Size > Body.Length ? Incomplete : IsPublication && (LeadingShort == 0 || LeadingShort > Size - 2) ? Malformed : Complete;
    }

    /// <summary>The size of a packet other than a publication; -1 for one that a broker has no reason to send to this client.</summary>
    private int FixedSize() =>
        First == MqttPacket.ConnAck || First == MqttPacket.PubAck ? 2
        : First == MqttPacket.SubAck ? 3
        : First == MqttPacket.PingResponse ? 0
        : -1;
}
