using System;

namespace DbcGate.Firmware;

/// <summary>Plays the script in the payload and prints each output as a line: the channel's letter, then the bytes in Base64.</summary>
internal static class Program
{
    public static void Main()
    {
        try
        {
            var script = new ReplayScript(Print);
            for (int part = 0; script.Play(Payload.Bytes(ReplayScript.PartName(part))); part++)
            {
            }
        }
        catch (Exception failure)
        {
            Console.WriteLine(failure.GetType().Name + ": " + failure.Message);
        }
    }

    private static void Print(char channel, byte[] data, int offset, int count) =>
        Console.WriteLine("@" + channel.ToString() + (count == 0 ? "" : Convert.ToBase64String(data, offset, count)));
}
