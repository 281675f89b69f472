using DbcGate.Traces;

namespace DbcGate.Benchmarks;

internal interface IRivalDecoder
{
    /// <summary>The physical values of the last frame.</summary>
    double[] Values { get; }

    /// <summary>Returns how many values the frame gave.</summary>
    int Decode(Frame frame);
}
