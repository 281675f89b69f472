namespace DbcGate.Dbc;

/// <summary>What a signal's bits stand for, before scaling.</summary>
public enum SignalValueKind
{
    /// <summary>An unsigned or two's-complement integer.</summary>
    Integer,

    /// <summary>An IEEE 754 number of 32 bits.</summary>
    Single,

    /// <summary>An IEEE 754 number of 64 bits.</summary>
    Double,
}
