namespace DbcGate.Codec;

/// <summary>Which values the <see cref="Encoder"/> holds to the DBC's minimum and maximum.</summary>
internal enum RangeCheck
{
    /// <summary>Labels pass: those such as "Not available" lie outside the range on purpose.</summary>
    Numbers,
    NumbersAndLabels,
    None,
}
