namespace DbcGate.Codec;

/// <summary>How the <see cref="Encoder"/> reads a value's text.</summary>
internal enum ValueForm
{
    /// <summary>A physical value, such as <c>-12.5</c>, <c>1e3</c> or <c>0x1F</c>.</summary>
    Number,
    Label,

    /// <summary>A number if it reads as one, else a label.</summary>
    NumberOrLabel,

    /// <summary>A number before scaling.</summary>
    Raw,
}
