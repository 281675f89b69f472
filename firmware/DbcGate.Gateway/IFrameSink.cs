using DbcGate.Gateway.Can;

namespace DbcGate.Gateway;

/// <summary>Where the loop puts frames: the publish policy, or the forwarder of raw mode.</summary>
internal interface IFrameSink
{
    /// <summary>How many frames are not yet in any counter.</summary>
    int Waiting { get; }

    /// <summary>When <see cref="Take"/> has work even without frames; <see cref="long.MaxValue"/> for never.</summary>
    long NextDueMs { get; }

    /// <summary>Takes a batch of frames, which may be empty, then publishes what is due.</summary>
    void Take(FrameBatch batch, long nowMs);

    /// <summary>Sends the datagram that has been gathered so far.</summary>
    void Send();

    /// <summary>Publishes all that waits, due or not.</summary>
    void Flush(long nowMs);

    /// <summary>Forgets its frames, after a fault that may have left its state half changed.</summary>
    void Clear();
}
