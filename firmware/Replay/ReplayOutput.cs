namespace DbcGate.Firmware;

/// <summary>Takes one piece of what a replay emits. <paramref name="channel"/> is one of <see cref="ReplayChannel"/>.</summary>
internal delegate void ReplayOutput(char channel, byte[] data, int offset, int count);
