using System;
using System.Collections;
using DbcGate.Codec;
using DbcGate.Gateway.Net;

namespace DbcGate.Cases;

internal delegate void PublicationHandler(Publication publication);

/// <summary>A link with a broker behind it, written from the MQTT 3.1.1 standard, and the faults that a test can switch on.</summary>
internal sealed class BrokerModel : ILink
{
    /// <summary>Connecting fails.</summary>
    public bool IsAbsent;

    /// <summary>It takes bytes, and neither reads nor answers them.</summary>
    public bool IsSilent;

    /// <summary>It takes no bytes.</summary>
    public bool IsBusy;

    /// <summary>It confirms no publication by itself.</summary>
    public bool HoldsAcks { get; set; }

    /// <summary>The return code of CONNACK.</summary>
    public int Verdict;
    public int Opens;
    public int Sends;
    public int Goodbyes;
    public byte[] LastSend = new byte[0];

    private byte[] _answers = new byte[0];

    /// <summary>If set, it gets the publications, and <see cref="Publications"/> stays empty.</summary>
    public PublicationHandler Handler { get; set; }

    public ArrayList Publications { get; } = new();

    public LinkState State { get; private set; }

    public string Problem { get; private set; } = "";

    public void Open()
    {
        Check.True(State == LinkState.Closed, "only a closed link is opened");
        Opens++;
        _answers = new byte[0];
        State = IsAbsent ? LinkState.Closed : LinkState.Open;
        Problem = "connection refused";
    }

    public void Close() => State = LinkState.Closed;

    /// <summary>The connection breaks.</summary>
    public void Cut()
    {
        State = LinkState.Closed;
        Problem = "it closed the connection";
    }

    /// <summary>Sends any bytes to the gateway.</summary>
    public void Inject(params byte[] bytes)
    {
        byte[] both = new byte[_answers.Length + bytes.Length];
        Array.Copy(_answers, both, _answers.Length);
        Array.Copy(bytes, 0, both, _answers.Length, bytes.Length);
        _answers = both;
    }

    public int Send(byte[] data, int count)
    {
        if (State != LinkState.Open || IsBusy)
        {
            return 0;
        }

        Sends++;
        if (IsSilent)
        {
            return count;
        }

        LastSend = Slice(data, 0, count);
        for (int at = 0; at < count;)
        {
            int first = LastSend[at++];
            int size = 0;
            for (int shift = 0, digit = 0x80; digit >= 0x80; shift += 7)
            {
                digit = LastSend[at++];
                size += (digit & 0x7F) << shift;
            }

            Read(first, Slice(LastSend, at, size));
            at += size;
        }

        return count;
    }

    public int Receive(byte[] buffer)
    {
        int count = _answers.Length < buffer.Length ? _answers.Length : buffer.Length;
        if (count > 0)
        {
            Array.Copy(_answers, buffer, count);
            _answers = Slice(_answers, count, _answers.Length - count);
        }

        return count;
    }

    private static byte[] Slice(byte[] bytes, int start, int count)
    {
        byte[] slice = new byte[count];
        if (count > 0)
        {
            Array.Copy(bytes, start, slice, 0, count);
        }

        return slice;
    }

    private void Read(int first, byte[] body)
    {
        switch (first >> 4)
        {
            case 1:
                Inject(0x20, 2, 0, (byte)Verdict);
                break;
            case 3:
                ReadPublication(first, body);
                break;
            case 8:
                Inject(0x90, 3, body[0], body[1], 0);
                break;
            case 12:
                Inject(0xD0, 0);
                break;
            default:
                Check.Equal(0xE0, first, "a packet's type");
                Goodbyes++;
                break;
        }
    }

    private void ReadPublication(int first, byte[] body)
    {
        int topicSize = (body[0] * 256) + body[1];
        int start = 2 + topicSize;
        int packetId = 0;
        if ((first & 6) != 0)
        {
            packetId = (body[start] * 256) + body[start + 1];
            Inject(HoldsAcks ? new byte[0] : [0x40, 2, body[start], body[start + 1]]);
            start += 2;
        }

        var publication = new Publication(
            Utf8.ToText(body, 2, topicSize), Utf8.ToText(body, start, body.Length - start), packetId, (first & 1) != 0);
        if (Handler == null)
        {
            Publications.Add(publication);
        }
        else
        {
            Handler(publication);
        }
    }
}
