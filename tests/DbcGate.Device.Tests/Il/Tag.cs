namespace DbcGate.Device.Tests.Il;

/// <summary>What a value on nanoCLR's stack may be. Where two paths meet, their tags add up.</summary>
[Flags]
internal enum Tag
{
    /// <summary>A signed integer, or no number.</summary>
    None = 0,
    Unsigned = 1,
    Floating = 2,

    /// <summary>A floating-point value other than a constant that is not zero.</summary>
    MaybeZero = 4,
}
