namespace DbcGate.Dbc.Reports;

/// <summary>One difference in meaning between two databases.</summary>
/// <param name="Kind">"added", "removed" or "changed".</param>
/// <param name="Subject">The kind of object, such as "signal".</param>
/// <param name="Name">Its name in the second database, if it is there; a signal's begins with its message's.</param>
/// <param name="Property">What changed; null where the whole object is added or removed.</param>
/// <param name="Before">The old value, or null for none.</param>
/// <param name="After">The new value, or null for none.</param>
internal sealed record Change(string Kind, string Subject, string Name, string? Property, string? Before, string? After)
{
    public override string ToString() => Printable.Line(Kind switch
    {
        "added" => $"+ {Title}{(After is null ? "" : $": {After}")}",
        "removed" => $"- {Title}{(Before is null ? "" : $": {Before}")}",
        _ => $"~ {Title}: {Property} {Before ?? "(none)"} -> {After ?? "(none)"}",
    });

    private string Title => $"{Subject} {Name}".TrimEnd();
}
