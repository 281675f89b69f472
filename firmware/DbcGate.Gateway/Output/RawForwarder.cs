using System;
using DbcGate.Codec;
using DbcGate.Gateway.Can;
using DbcGate.Gateway.Messages;

namespace DbcGate.Gateway.Output;

/// <summary>Forwards frames undecoded, in the datagrams of cannelloni's protocol version 2.</summary>
/// <remarks>
/// A datagram is version, operation (0, data), sequence number and a big-endian count of frames. A frame is SocketCAN's identifier,
/// big-endian; the length, plus 0x80 and then a byte of flags for CAN FD; and the payload, which a remote frame lacks.
/// </remarks>
internal sealed class RawForwarder(UdpOutput datagram) : IFrameSink
{
    private const int Version = 2;
    private const int HeaderSize = 5;
    private const int ExtendedBit = 0x80;
    private const int RemoteBit = 0x40;

    private int _sequence;

    public int Waiting => 0;

    public long NextDueMs => long.MaxValue;

    public void Take(FrameBatch batch, long nowMs)
    {
        byte[] bytes = datagram.Bytes;
        for (int i = 0; i < batch.Count; i++)
        {
            int id = (int)batch.Heads[i];
            int length = (int)(batch.Heads[i] >> 32);
            int payload = id >= FrameId.Remote ? 0 : length & ~FrameBatch.Fd;
            if (datagram.Count + 6 + payload > bytes.Length)
            {
                datagram.Flush();
            }

            int at = datagram.Count;
            if (at == 0)
            {
                bytes[0] = Version;
                bytes[2] = (byte)_sequence++;
                at = HeaderSize;
            }

            bytes[at] = (byte)(((id >> 24) & (RemoteBit | 0x1F)) | ((id & FrameId.Extended) != 0 ? ExtendedBit : 0));
            bytes[at + 1] = (byte)(id >> 16);
            bytes[at + 2] = (byte)(id >> 8);
            bytes[at + 3] = (byte)id;
            bytes[at + 4] = (byte)length;
            at += 5;
            if (length >= FrameBatch.Fd)
            {
                bytes[at++] = batch.FdFlags[i];
            }

            if (payload != 0)
            {
                Array.Copy(batch.Data, i * batch.Stride, bytes, at, payload);
            }

            datagram.Count = at + payload;
            int frames = ++datagram.Waiting;
            bytes[3] = (byte)(frames >> 8);
            bytes[4] = (byte)frames;
        }
    }

    public void Flush(long nowMs)
    {
        // It holds nothing back.
    }

    public void Clear() => datagram.Count = datagram.Waiting = 0;
}
