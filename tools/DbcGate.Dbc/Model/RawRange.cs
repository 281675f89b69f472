namespace DbcGate.Dbc;

/// <summary>Raw values of a switch.</summary>
/// <param name="Low">The first value.</param>
/// <param name="High">The last value, which is included.</param>
public readonly record struct RawRange(ulong Low, ulong High)
{
    /// <summary>The range of one value.</summary>
    public static implicit operator RawRange(ulong value) => new(value, value);

    /// <summary>Gives <c>3</c> or <c>2-4</c>.</summary>
    public override string ToString() => Low == High ? $"{Low}" : $"{Low}-{High}";

    /// <summary>The same values in rising order, with ranges that touch joined.</summary>
    internal static List<RawRange> Merged(IEnumerable<RawRange> ranges)
    {
        var sorted = new List<RawRange>(ranges);
        sorted.Sort((a, b) => a.Low.CompareTo(b.Low));
        var merged = new List<RawRange>();
        foreach (var range in sorted)
        {
            if (merged.Count > 0 && (range.Low == 0 || range.Low - 1 <= merged[^1].High))
            {
                merged[^1] = new RawRange(merged[^1].Low, Math.Max(merged[^1].High, range.High));
            }
            else
            {
                merged.Add(range);
            }
        }

        return merged;
    }
}
