using System;
using DbcGate.Firmware;

namespace DbcGate.Cases;

/// <summary>The expected bytes are the desktop's, so on the desktop these cases show that a replay repeats itself exactly.</summary>
[Cases]
public static class WholeGatewayCases
{
    [Case]
    public static void The_sample_drive_gives_the_bytes_that_it_gives_on_the_desktop() => Compare("SampleDrive");

    [Case]
    public static void Extreme_values_of_every_length_give_the_bytes_that_they_give_on_the_desktop() => Compare("Extremes");

    private static void Compare(string name)
    {
        byte[] expected = CaseData.Bytes(name + "Output");
        int[] bytesByChannel = new int[128];
        int at = 0;
        void OnOutput(char channel, byte[] data, int offset, int count)
        {
            Check.True(at < expected.Length, "no more output than the desktop's");
            Check.Equal(expected[at], channel, "the channel at " + at.ToString());
            int length = BitConverter.ToInt32(expected, at + 1);
            at += 5;
            for (int i = 0; i < length && i < count; i++)
            {
                if (expected[at + i] != data[offset + i])
                {
                    int from = i < 40 ? 0 : i - 40;
                    Check.Fail("the desktop has " + Excerpt(expected, at + from, length - from) + " for "
                        + Excerpt(data, offset + from, count - from));
                }
            }

            Check.Equal(length, count, "the length of a piece");
            at += length;
            bytesByChannel[channel] += count;
        }

        new ReplayScript(OnOutput).Play(CaseData.Bytes(name + "Script"));

        Check.Equal(expected.Length, at, "bytes emitted");
        Check.True(bytesByChannel[ReplayChannel.EveryFrame + ReplayChannel.Mqtt] > 30_000, "MQTT records of every frame");
        Check.True(bytesByChannel[ReplayChannel.EveryFrame + ReplayChannel.Udp] > 30_000, "UDP records of every frame");
        Check.True(bytesByChannel[ReplayChannel.Policy + ReplayChannel.Udp] > 1000, "UDP under the policy");
    }

    private static string Excerpt(byte[] bytes, int start, int available)
    {
        byte[] shown = new byte[available < 80 ? available : 80];
        for (int i = 0; i < shown.Length; i++)
        {
            shown[i] = bytes[start + i] is >= 32 and < 127 ? bytes[start + i] : (byte)'~';
        }

        return Check.Ascii(shown, 0, shown.Length);
    }
}
