namespace DbcGate.Firmware;

/// <summary>The outputs of a replay. A gateway has four in a row, from its first.</summary>
internal static class ReplayChannel
{
    /// <summary>One piece for each frame, as <see cref="DecoderReplay"/> describes.</summary>
    public const char Values = 'a';

    /// <summary>The first channel of the gateway that publishes every frame.</summary>
    public const char EveryFrame = 'b';

    /// <summary>The first channel of the gateway as its file sets it up.</summary>
    public const char Policy = 'f';

    /// <summary>An empty piece when a job has run to its end.</summary>
    public const char EndOfJob = 'z';

    public const int Mqtt = 0;
    public const int Udp = 1;
    public const int Bus = 2;
    public const int Log = 3;
}
