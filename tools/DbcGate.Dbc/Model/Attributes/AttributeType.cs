namespace DbcGate.Dbc;

/// <summary>The five types of attribute.</summary>
public enum AttributeType
{
    /// <summary>A whole number, <c>INT</c>.</summary>
    Integer,

    /// <summary>A whole number that editors show in hexadecimal, <c>HEX</c>.</summary>
    Hex,

    /// <summary>Any number, <c>FLOAT</c>.</summary>
    Float,

    /// <summary>Text, <c>STRING</c>.</summary>
    String,

    /// <summary>One of a list of texts, <c>ENUM</c>.</summary>
    Enum,
}
