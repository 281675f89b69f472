namespace DbcGate.Dbc;

/// <summary>What an <see cref="EnvironmentVariable"/> holds.</summary>
public enum EnvironmentVariableType
{
    /// <summary>A whole number.</summary>
    Integer,

    /// <summary>A floating-point number.</summary>
    Float,

    /// <summary>Text.</summary>
    String,

    /// <summary>Bytes, as many as <see cref="EnvironmentVariable.DataSize"/>.</summary>
    Data,
}
