namespace DbcGate.Dbc;

/// <summary>One finding about an input.</summary>
/// <param name="Severity">How grave it is.</param>
/// <param name="Code">Its kind, such as <c>DBC012</c>. A code never changes its meaning.</param>
/// <param name="Message">What is wrong and what to do.</param>
/// <param name="Position">Where it is.</param>
public sealed record Diagnostic(Severity Severity, string Code, string Message, SourcePosition Position)
{
    /// <summary>Gives <c>file(line,column): warning DBC012: message</c>, on one line and with control characters made visible.</summary>
    public override string ToString() =>
        Printable.Line($"{Position}: {(Severity == Severity.Error ? "error" : "warning")} {Code}: {Message}");
}
