namespace DbcGate.Dbc;

/// <summary>Finds what a mistyped name was meant to be.</summary>
internal static class Nearest
{
    private const int MaxLength = 128;

    /// <summary>The closest candidate, ignoring case, or null if none is close.</summary>
    public static string? Of(string name, IEnumerable<string> candidates)
    {
        if (name.Length > MaxLength)
        {
            return null;
        }

        string? best = null;
        string? containing = null;
        var bestDistance = Math.Max(1, (name.Length + 1) / 3) + 1;
        foreach (var candidate in candidates)
        {
            if (Math.Abs(candidate.Length - name.Length) < bestDistance && Distance(name, candidate) is var distance
                && distance < bestDistance)
            {
                (best, bestDistance) = (candidate, distance);
            }

            if (name.Length >= 3 && candidate.Length < (containing?.Length ?? int.MaxValue)
                && candidate.Contains(name, StringComparison.OrdinalIgnoreCase))
            {
                containing = candidate;
            }
        }

        return best ?? containing;
    }

    /// <summary>"; did you mean 'X'?" or, with nothing close, an empty string.</summary>
    public static string Hint(string name, IEnumerable<string> candidates) =>
        Of(name, candidates) is { } near ? $"; did you mean '{near}'?" : "";

    // Edit distance in which swapping two neighbours is one step.
    private static int Distance(string a, string b)
    {
        Span<int> older = stackalloc int[b.Length + 1];
        Span<int> previous = stackalloc int[b.Length + 1];
        Span<int> row = stackalloc int[b.Length + 1];
        for (var j = 0; j <= b.Length; j++)
        {
            row[j] = j;
        }

        for (var i = 1; i <= a.Length; i++)
        {
            previous.CopyTo(older);
            row.CopyTo(previous);
            row[0] = i;
            for (var j = 1; j <= b.Length; j++)
            {
                row[j] = Math.Min(Math.Min(previous[j], row[j - 1]) + 1, previous[j - 1] + (Same(a[i - 1], b[j - 1]) ? 0 : 1));
                if (i > 1 && j > 1 && Same(a[i - 1], b[j - 2]) && Same(a[i - 2], b[j - 1]))
                {
                    row[j] = Math.Min(row[j], older[j - 2] + 1);
                }
            }
        }

        return row[b.Length];
    }

    private static bool Same(char a, char b) => char.ToUpperInvariant(a) == char.ToUpperInvariant(b);
}
