using System;
using DbcGate.Gateway.Net;

namespace DbcGate.Firmware;

/// <summary>A link that emits what it is sent, and answers as an MQTT broker that accepts everything at once.</summary>
internal sealed class ReplayBroker(ReplayOutput output, char channel) : ILink
{
    private const int Connect = 1;
    private const int Publish = 3;
    private const int Subscribe = 8;
    private const int Ping = 12;

    private byte[] _unread = new byte[0];
    private byte[] _answers = new byte[0];

    public LinkState State { get; private set; }

    public string Problem => "";

    public void Open() => State = LinkState.Open;

    public void Close()
    {
        State = LinkState.Closed;
        _unread = _answers = new byte[0];
    }

    public int Send(byte[] data, int count)
    {
        if (State != LinkState.Open)
        {
            return 0;
        }

        output(channel, data, 0, count);
        byte[] stream = Joined(_unread, data, count);
        int at = 0;
        for (int next; (next = ReadPacket(stream, at)) > at;)
        {
            at = next;
        }

        _unread = From(stream, at);
        return count;
    }

    public int Receive(byte[] buffer)
    {
        int count = _answers.Length < buffer.Length ? _answers.Length : buffer.Length;
        if (count > 0)
        {
            Array.Copy(_answers, 0, buffer, 0, count);
            _answers = From(_answers, count);
        }

        return count;
    }

    private static byte[] Joined(byte[] head, byte[] tail, int tailCount)
    {
        byte[] both = new byte[head.Length + tailCount];
        head.CopyTo(both, 0);
        Array.Copy(tail, 0, both, head.Length, tailCount);
        return both;
    }

    private static byte[] From(byte[] bytes, int start)
    {
        byte[] rest = new byte[bytes.Length - start];
        if (rest.Length > 0)
        {
            Array.Copy(bytes, start, rest, 0, rest.Length);
        }

        return rest;
    }

    private static int AfterText(byte[] stream, int at) => at + 2 + (stream[at] * 256) + stream[at + 1];

    /// <summary>
    /// Answers the packet at <paramref name="start"/> and returns its end, or <paramref name="start"/> if it is not whole yet.
    /// </summary>
    private int ReadPacket(byte[] stream, int start)
    {
        int body = start + 1;
        int length = 0;
        for (int shift = 0, digit = 0x80; digit >= 0x80; shift += 7)
        {
            if (body >= stream.Length)
            {
                return start;
            }

            digit = stream[body++];
            length |= (digit & 0x7F) << shift;
        }

        if (body + length > stream.Length)
        {
            return start;
        }

        if (AnswerTo(stream, stream[start], body, body + length) is byte[] answer)
        {
            _answers = Joined(_answers, answer, answer.Length);
        }

        return body + length;
    }

    private static byte[]? AnswerTo(byte[] stream, int header, int body, int end)
    {
        switch (header >> 4)
        {
            case Connect:
                return [0x20, 2, 0, 0];
            case Ping:
                return [0xD0, 0];
            case Publish when (header & 0x06) != 0:
                int packetId = AfterText(stream, body);
                return [0x40, 2, stream[packetId], stream[packetId + 1]];
            case Subscribe:
                byte[] granted = [0x90, 2, stream[body], stream[body + 1]];
                for (int filter = body + 2; filter < end; filter = AfterText(stream, filter) + 1)
                {
                    granted = Joined(granted, [stream[AfterText(stream, filter)]], 1);
                    granted[1]++;
                }

                return granted;
            default:
                return null;
        }
    }
}
