namespace DbcGate.Dbc.Syntax;

/// <summary><c>[minimum|maximum]</c>. A range that cannot be read changes no decoded value, so it costs only a warning.</summary>
/// <param name="Minimum">0 where the range could not be read.</param>
/// <param name="Maximum">0 where the range could not be read.</param>
/// <param name="Unread">The text of such a range, with its brackets.</param>
internal sealed record ValueRange(DbcNumber Minimum, DbcNumber Maximum, string? Unread = null)
{
    public static readonly ValueRange None = new(0, 0);

    public static ValueRange Read(Scanner scanner)
    {
        if (!scanner.Take('['))
        {
            scanner.Warn(scanner.Offset, Codes.IrregularSyntax, "the range is missing; write [0|0] for none");
            return scanner.Peek() is '"' or Scanner.End ? None : throw scanner.Expected("'[' before the minimum");
        }

        var (start, remarks) = (scanner.Offset - 1, scanner.Remarks.Count);
        try
        {
            var minimum = scanner.Number("the minimum");
            scanner.Expect('|', "between minimum and maximum");
            var maximum = scanner.Number("the maximum");
            scanner.Expect(']', "after the maximum");
            return minimum.IsZero && maximum.IsZero ? None : new ValueRange(minimum, maximum);
        }
        catch (SyntaxException failure) when (failure.Code == Codes.Unreadable
            && scanner.Text.AsSpan(start).IndexOfAny("]\"\r\n") is > 0 and var length && scanner.Text[start + length] == ']')
        {
            scanner.CountSlip();
            scanner.Warn(failure.Offset, Codes.IrregularSyntax, $"{failure.Message}, so the range is ignored; write it as in [0|2.5]");
            scanner.Rewind(start + length + 1, remarks);
            return new ValueRange(0, 0, scanner.Text[start..scanner.Offset]);
        }
    }

    public string ToText() => Unread ?? $"[{Minimum}|{Maximum}]";
}
