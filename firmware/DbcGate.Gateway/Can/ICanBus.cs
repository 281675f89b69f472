namespace DbcGate.Gateway.Can;

/// <summary>A CAN controller, an adapter or a recording. Only the gateway loop's thread calls it.</summary>
internal interface ICanBus
{
    /// <summary>Whether frames longer than 8 bytes can arrive.</summary>
    bool CarriesFd { get; }

    /// <summary>The same object on every call, kept current by <see cref="Receive"/>.</summary>
    BusHealth Health { get; }

    /// <summary>
    /// Appends waiting frames to the empty <paramref name="batch"/>, up to its capacity, and returns at once.
    /// A bus with no time stamps of its own gives each frame <paramref name="timeUs"/>.
    /// </summary>
    void Receive(FrameBatch batch, long timeUs);

    /// <summary>Sleeps until a frame may be waiting, for at most <paramref name="timeoutMs"/>.</summary>
    void Wait(int timeoutMs);

    /// <summary>
    /// Hands one frame to the controller; false if it cannot take it. <paramref name="length"/> may include <see cref="FrameBatch.Fd"/>.
    /// </summary>
    bool Send(int id, byte[] data, int length);
}
