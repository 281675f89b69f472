using DbcGate.Traces;

namespace DbcGate.Cli.Bench;

/// <summary>Both ends of a gateway under test, and the clock that times it.</summary>
internal interface IBench
{
    long NowUs { get; }

    /// <summary>Frames that the adapter said it did not send.</summary>
    long Refused { get; }

    void Send(Frame frame);

    /// <summary>The next publication, or null if none comes within the time.</summary>
    Publication? Receive(int timeoutMs);
}
