namespace DbcGate.Dbc.Syntax;

/// <summary>Turns offsets into lines and columns. It walks from the last offset asked for, so a whole file costs one pass.</summary>
internal sealed class LineCounter(string text, string file)
{
    private int offset;
    private int line = 1;
    private int lineStart;

    public SourcePosition At(int target)
    {
        var from = Math.Min(offset, target);
        var between = text.AsSpan(from, Math.Abs(target - offset));
        if (between.ContainsAny('\r', '\n'))
        {
            // A carriage return counts only where no line feed follows it.
            var breaks = between.Count('\n') + between.Count('\r')
                - text.AsSpan(from, Math.Min(between.Length + 1, text.Length - from)).Count("\r\n");
            line += target > offset ? breaks : -breaks;
            lineStart = text.AsSpan(0, target).LastIndexOfAny('\r', '\n') + 1;
        }

        offset = target;
        return new SourcePosition(file, line, target - lineStart + 1);
    }
}
