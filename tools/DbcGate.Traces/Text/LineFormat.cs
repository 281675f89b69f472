namespace DbcGate.Traces.Text;

/// <summary>A text format with at most one frame a line. It keeps what its header lines have said.</summary>
internal abstract class LineFormat
{
    public abstract string Name { get; }

    /// <summary>What is wrong with the last line that was <see cref="LineKind.Damaged"/>.</summary>
    public string Fault { get; private set; } = "";

    /// <summary>A doubt about the times, which the reader reports and clears.</summary>
    public string? Doubt { get; set; }

    /// <summary>Whether the input ends within the line being parsed, so that its last number may lack digits.</summary>
    public bool IsUnfinished { get; set; }

    /// <summary>Parses a line that is trimmed and not empty.</summary>
    public abstract LineKind Parse(ReadOnlySpan<byte> line, Frame frame);

    protected LineKind Damaged(string fault)
    {
        Fault = fault;
        return LineKind.Damaged;
    }
}
