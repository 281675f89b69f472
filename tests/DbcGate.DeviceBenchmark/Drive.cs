using System;
using DbcGate.Gateway;
using DbcGate.Gateway.Can;

namespace DbcGate.DeviceBenchmark;

/// <summary>
/// A recording of classic frames as a bus. It hands over each 10 ms of frames at once with three native copies,
/// so that no driver's cost is in the figures. Like a driver, it gives each payload as a word.
/// </summary>
internal sealed class Drive : ICanBus
{
    public const int TickMs = 10;

    public readonly FrameBatch Frames;

    /// <summary>For the baseline, which reads the frames in place and has no use for heads.</summary>
    public readonly int[] Ids;
    public readonly byte[] Lengths;

    /// <summary>For each tick, the number of frames that have arrived by its end.</summary>
    public readonly int[] TickEnds;

    public int Next;
    public int Waiting;

    public Drive(byte[] bytes)
    {
        var reader = new Reader(bytes);
        Frames = new FrameBatch(reader.Int32(), 0);
        Ids = new int[Frames.Capacity];
        Lengths = new byte[Frames.Capacity];
        for (int i = 0; i < Frames.Capacity; i++)
        {
            Frames.TimesUs[i] = reader.Int64();
            Ids[i] = reader.Int32();
            reader.Copy(Lengths, i, 1);
            int length = Lengths[i];
            Frames.Heads[i] = FrameBatch.HeadOf(Ids[i], length);
            Frames.Words[i] = reader.Int64();
        }

        TickEnds = new int[reader.Int32()];
        for (int i = 0; i < TickEnds.Length; i++)
        {
            TickEnds[i] = reader.Int32();
        }
    }

    public bool CarriesFd => false;

    public BusHealth Health { get; } = new();

    public void Receive(FrameBatch batch, long timeUs)
    {
        int next = Next;
        int count = batch.Count = Waiting < GatewayLoop.BatchFrames ? Waiting : GatewayLoop.BatchFrames;
        FrameBatch frames = Frames;
        Array.Copy(frames.Heads, next, batch.Heads, 0, count);
        Array.Copy(frames.TimesUs, next, batch.TimesUs, 0, count);
        Array.Copy(frames.Words, next, batch.Words, 0, count);
        Next = next + count;
        Waiting -= count;
    }

    public void Wait(int timeoutMs)
    {
        // Only the recording moves the clock.
    }

    public bool Send(int id, byte[] data, int length) => false;
}
