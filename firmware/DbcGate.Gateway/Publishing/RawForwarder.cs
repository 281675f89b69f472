using System;
using DbcGate.Codec;
using DbcGate.Gateway.Can;
using DbcGate.Gateway.Net;

namespace DbcGate.Gateway.Publishing;

/// <summary>Forwards frames undecoded, in the datagrams of cannelloni's protocol version 2.</summary>
/// <remarks>
/// A datagram is version, operation (0, data), sequence number and a big-endian count of frames. A frame is SocketCAN's identifier,
/// big-endian; the length, plus 0x80 and then a byte of flags for CAN FD; and the payload, which a remote frame lacks.
/// </remarks>
internal sealed class RawForwarder(IDatagramSocket socket, Counters counters) : IFrameSink
{
    private const int Version = 2;
    private const int HeaderSize = 5;
    private const int ExtendedBit = 0x80;
    private const int RemoteBit = 0x40;

    private readonly byte[] _bytes = new byte[UdpOutput.DatagramSize];
    private int _size = HeaderSize;
    private int _sequence;

    public int Waiting { get; private set; }

    public long NextDueMs => long.MaxValue;

    public void Take(FrameBatch batch, long nowMs)
    {
        byte[] bytes = _bytes;
        for (int i = 0; i < batch.Count; i++)
        {
            int id = batch.Ids[i];
            int length = batch.Lengths[i];
            int payload = id >= FrameId.Remote ? 0 : length & ~FrameBatch.Fd;
            if (_size + 6 + payload > bytes.Length)
            {
                Send();
            }

            int at = _size;
            bytes[at] = (byte)(((id >> 24) & (RemoteBit | 0x1F)) | ((id & FrameId.Extended) != 0 ? ExtendedBit : 0));
            bytes[at + 1] = (byte)(id >> 16);
            bytes[at + 2] = (byte)(id >> 8);
            bytes[at + 3] = (byte)id;
            bytes[at + 4] = (byte)length;
            at += 5;
            if (length >= FrameBatch.Fd)
            {
                bytes[at++] = 0;
            }

            if (payload != 0)
            {
                Array.Copy(batch.Data, i * batch.Stride, bytes, at, payload);
            }

            _size = at + payload;
            Waiting++;
        }
    }

    public void Send()
    {
        int frames = Waiting;
        int size = _size;
        if (frames != 0)
        {
            _bytes[0] = Version;
            _bytes[2] = (byte)_sequence++;
            _bytes[3] = (byte)(frames >> 8);
            _bytes[4] = (byte)frames;
            Clear();
            counters.CountDatagram(socket.Send(_bytes, size), frames);
        }
    }

    public void Flush(long nowMs) => Send();

    public void Clear()
    {
        _size = HeaderSize;
        Waiting = 0;
    }
}
