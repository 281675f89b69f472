namespace DbcGate.Dbc;

/// <summary>Input cannot be used. The message is complete: it gives the place, the cause and what to do.</summary>
public class InputException : Exception
{
    /// <summary>Creates the exception with its complete message.</summary>
    public InputException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}
