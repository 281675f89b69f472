namespace DbcGate.Dbc.Lint;

/// <summary>One kind of finding.</summary>
/// <param name="Code">Its code.</param>
/// <param name="Name">Its name, which serves as well as the code on the command line.</param>
/// <param name="Summary">What it finds.</param>
/// <param name="Check">Null for what reading a file finds by itself.</param>
internal sealed record Rule(string Code, string Name, string Summary, Action<Database, Report>? Check = null)
{
    /// <summary>A matter of taste and not of correctness, and so off by default.</summary>
    public bool IsStyle { get; init; }
}
