namespace DbcGate.Dbc;

/// <summary>Input cannot be used. The message is complete: it gives the place, the cause and what to do.</summary>
public class InputException : Exception
{
    /// <summary>Creates the exception with its complete message.</summary>
    internal InputException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }

    /// <summary>Creates the exception from findings, one to a line of its message.</summary>
    internal InputException(IReadOnlyList<Diagnostic> diagnostics, Exception? cause = null)
        : base(string.Join('\n', diagnostics), cause) => Diagnostics = diagnostics;

    /// <summary>The findings behind the message, where it was made from some.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; } = [];

    /// <summary>An error that concerns a whole file.</summary>
    internal static InputException At(string file, string code, string message, Exception? cause = null) =>
        new([new Diagnostic(Severity.Error, code, message, new SourcePosition(file, 0, 0))], cause);
}
