using DbcGate.Traces;

namespace DbcGate.Cli.Decoding;

/// <summary>Prints the frames of one decoder in one format.</summary>
internal interface IFrameWriter
{
    /// <summary>Prints the values that the decoder holds, which came from <paramref name="frame"/>.</summary>
    void Write(Frame frame);
}
