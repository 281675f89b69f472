using DbcGate.Dbc.Syntax;

namespace DbcGate.Dbc;

/// <summary>Checks on what is given in code, so that every database can be saved and read again.</summary>
internal static class Guard
{
    public static void Free(object? holder, string name)
    {
        if (holder is not null)
        {
            throw new ArgumentException($"The name '{name}' is taken.", nameof(name));
        }
    }

    public static int Within(int value, int minimum, int maximum)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(value, minimum);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(value, maximum);
        return value;
    }

    public static DbcNumber Number(DbcNumber value) =>
        value.IsReadable
            ? value
            : throw new ArgumentOutOfRangeException(nameof(value), "A number has at most 400 digits, and lies within 1E±400.");

    public static string OneLine(string value) =>
        value.AsSpan().ContainsAny('\r', '\n')
            ? throw new ArgumentException("This text cannot have a line break.", nameof(value))
            : value ?? "";

    public static T Defined<T>(T value)
        where T : struct, Enum => Enum.IsDefined(value) ? value : throw new ArgumentOutOfRangeException(nameof(value));

    public static string[] Nodes(IEnumerable<string> names) => [.. names.Select(Names.Checked).Distinct()];

    public static ValueLabel[] Labels(IEnumerable<ValueLabel> labels)
    {
        var seen = new HashSet<Int128>();
        ValueLabel[] copy = [.. labels];
        if (copy.Any(label => label.Text?.Split('\r', '\n').Skip(1).Any(StartsStatement) == true))
        {
            throw new ArgumentException("A further line of a label cannot begin with a keyword of the format.", nameof(labels));
        }

        return copy.FirstOrDefault(
            label => label.Text is null || !seen.Add(label.Raw) || label.Raw < long.MinValue || label.Raw > ulong.MaxValue) is { } bad
            ? throw new ArgumentException($"The label for {bad.Raw} is repeated, has no text, or does not fit 64 bits.", nameof(labels))
            : copy;
    }

    private static bool StartsStatement(string line) =>
        Keywords.Of(string.Concat(line.SkipWhile(Scanner.IsSpace).TakeWhile(Scanner.IsWordPart)))
            is not (Keyword.Unknown or Keyword.Version);
}
