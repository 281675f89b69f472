namespace DbcGate.Dbc;

/// <summary>How grave a <see cref="Diagnostic"/> is.</summary>
public enum Severity
{
    /// <summary>The input is irregular or suspect, but has one clear reading.</summary>
    Warning,

    /// <summary>The input is wrong, or a part of it cannot be used.</summary>
    Error,
}
