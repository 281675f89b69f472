namespace DbcGate.Dbc;

/// <summary>The numbers of a <c>BS_</c> statement, which most files leave empty.</summary>
/// <param name="BitRate">The bit rate, as the file has it.</param>
/// <param name="Register1">The first bit-timing register.</param>
/// <param name="Register2">The second bit-timing register.</param>
public sealed record BitTiming(int BitRate, int Register1 = 0, int Register2 = 0);
