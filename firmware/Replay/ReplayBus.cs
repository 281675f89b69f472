using DbcGate.Gateway.Can;

namespace DbcGate.Firmware;

/// <summary>A bus that gives the frames put into <see cref="Waiting"/>, and emits those that the gateway sends.</summary>
internal sealed class ReplayBus(bool carriesFd, ReplayOutput output, char channel) : ICanBus
{
    private int _next;

    public FrameBatch Waiting { get; } = new(32, carriesFd ? 64 : 8);

    public bool IsFull => Waiting.Count == Waiting.Capacity;

    public bool CarriesFd => carriesFd;

    public BusHealth Health { get; } = new();

    public void Receive(FrameBatch batch, long timeUs)
    {
        FrameBatch waiting = Waiting;
        for (; _next < waiting.Count && batch.Count < batch.Capacity; _next++)
        {
            batch.Add(waiting.IdAt(_next), waiting.Data, _next * waiting.Stride, waiting.LengthAt(_next), waiting.TimesUs[_next]);
        }

        if (_next == waiting.Count)
        {
            _next = waiting.Count = 0;
        }
    }

    public void Wait(int timeoutMs)
    {
        // Only the recording moves the clock.
    }

    public bool Send(int id, byte[] data, int length)
    {
        output(channel, System.BitConverter.GetBytes(id), 0, 4);
        output(channel, data, 0, length & ~FrameBatch.Fd);
        return true;
    }
}
