using System;
using System.Text;
using DbcGate.Gateway.Can;

namespace DbcGate.DeviceBenchmark;

/// <summary>
/// The baseline: what a competent nanoFramework user would write once speed mattered. An array finds the message, a payload is one
/// word, and packets are made without an MQTT library. Under an interval it keeps each page's newest frame, undecoded, until its
/// turn. It counts nothing, and does not look for changes.
/// </summary>
internal sealed class PlainGateway
{
    private readonly PlainMessage[] _standard = new PlainMessage[0x800];
    private readonly PlainMessage[] _all;
    private readonly int _intervalMs;

    public PlainGateway(byte[] definitions, int intervalMs)
    {
        _intervalMs = intervalMs;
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
        for (int tick = firstTick, i = tick == 0 ? 0 : drive.TickEnds[tick - 1]; tick < endTick; tick++)
        {
            for (int end = drive.TickEnds[tick]; i < end; i++)
            {
                int id = drive.Ids[i];
                PlainMessage message = id < 0x800 ? _standard[id] : Find(id);
                if (_intervalMs != 0)
                {
                    message?.Keep(frames.Words[i], drive.Lengths[i], frames.TimesUs[i]);
                }
                else if (message?.Json(frames.Words[i], drive.Lengths[i], frames.TimesUs[i]) is string json)
                {
                    Publish(broker, message.Topic, json);
                }
            }

            if (_intervalMs != 0)
            {
                PublishDue(tick == drive.TickEnds.Length - 1 ? int.MaxValue : tick * Drive.TickMs, broker);
            }
        }
    }

    private static void Publish(Bench broker, byte[] topic, string json)
    {
        byte[] payload = Encoding.UTF8.GetBytes(json);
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

    private void PublishDue(long nowMs, Bench broker)
    {
        foreach (PlainMessage message in _all)
        {
            if (message.IsWaiting && nowMs >= message.RestUntilMs)
            {
                message.IsWaiting = false;
                message.RestUntilMs = nowMs + _intervalMs;
                foreach (PlainPage page in message.Pages)
                {
                    if (page.IsWaiting && message.Json(page.Word, page.Length, page.TimeUs) is string json)
                    {
                        Publish(broker, message.Topic, json);
                    }

                    page.IsWaiting = false;
                }
            }
        }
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
