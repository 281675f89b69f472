using DbcGate.Cli.Recordings;
using DbcGate.Traces;

namespace DbcGate.Cli.Decoding;

/// <summary>CSV with a row for each value. Raw values have no unit.</summary>
internal sealed class CsvWriter(ModelDecoder model, bool isRaw, OutputBuffer output) : IFrameWriter
{
    public const string Headings = CsvCells.FrameHeadings + ",signal,value,unit";

    private readonly CsvCells _cells = new(model, output);

    public void Write(Frame frame)
    {
        for (var index = 0; index < model.Decoder.Count; index++)
        {
            _cells.AddFrame(frame);
            _cells.AddText(model.Signal(index).Name);
            output.Add(","u8);
            _cells.AddValue(index);
            _cells.AddText(isRaw ? "" : model.Signal(index).Unit);
            output.Add("\n"u8);
        }
    }
}
