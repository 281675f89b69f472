using System;
using System.Text;
using DbcGate.Gateway.Can;

namespace DbcGate.DeviceBenchmark;

/// <summary>
/// The baseline: what a competent nanoFramework user would write first, with one publish for each frame. Where there was a choice it got
/// the cheaper way: an array finds the message, payloads are read in place, and packets are made without an MQTT library.
/// </summary>
internal sealed class PlainGateway
{
    private readonly PlainMessage[] _standard = new PlainMessage[0x800];
    private readonly PlainMessage[] _all;

    public PlainGateway(byte[] definitions)
    {
        var reader = new Reader(definitions);
        _all = new PlainMessage[reader.Int32()];
        for (int i = 0; i < _all.Length; i++)
        {
            PlainMessage message = _all[i] = new PlainMessage(reader);
            if (message.Id < _standard.Length)
            {
                _standard[message.Id] = message;
            }
        }
    }

    public void Play(Drive drive, int firstTick, int endTick, Bench broker)
    {
        FrameBatch frames = drive.Frames;
        for (int i = firstTick == 0 ? 0 : drive.TickEnds[firstTick - 1], end = drive.TickEnds[endTick - 1]; i < end; i++)
        {
            int id = frames.Ids[i];
            PlainMessage message = id < _standard.Length ? _standard[id] : Find(id);
            if (message?.Json(frames.Data, i * 8, frames.Lengths[i], frames.TimesUs[i]) is string json)
            {
                Publish(broker, Encoding.UTF8.GetBytes(message.Topic), Encoding.UTF8.GetBytes(json));
            }
        }
    }

    private static void Publish(Bench broker, byte[] topic, byte[] payload)
    {
        int rest = 2 + topic.Length + payload.Length;
        byte[] packet = new byte[5 + rest];
        int at = 0;
        packet[at++] = 0x30;
        for (; rest > 0x7F; rest >>= 7)
        {
            packet[at++] = (byte)(rest | 0x80);
        }

        packet[at++] = (byte)rest;
        packet[at++] = (byte)(topic.Length >> 8);
        packet[at++] = (byte)topic.Length;
        Array.Copy(topic, 0, packet, at, topic.Length);
        Array.Copy(payload, 0, packet, at + topic.Length, payload.Length);
        broker.Send(packet, at + topic.Length + payload.Length);
    }

    private PlainMessage Find(int id)
    {
        foreach (PlainMessage message in _all)
        {
            if (message.Id == id)
            {
                return message;
            }
        }

        return null;
    }
}
