namespace DbcGate.Traces;

/// <summary>Takes frames out of a recording's uncompressed bytes.</summary>
internal interface IFrameReader
{
    string Format { get; }

    long ErrorFrames { get; }

    bool Read(Frame frame);
}
