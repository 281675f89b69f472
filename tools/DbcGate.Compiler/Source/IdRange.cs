using System.Globalization;
using System.Text.RegularExpressions;

namespace DbcGate.Compiler.Source;

/// <summary>Identifiers that all have one message's layout, such as those of a battery's modules.</summary>
internal sealed partial record IdRange(string Message, uint First, uint Last)
{
    /// <summary>The dispatcher holds an object for each identifier.</summary>
    public const int MaxCount = 256;

    public int Count => (int)(Last - First + 1);

    /// <summary>Reads <c>Module=0x200-0x20F</c>; null if the text is anything else, or the range is backwards or too long.</summary>
    public static IdRange? Parse(string text) =>
        Form().Match(text) is { Success: true, Groups: var parts }
        && new IdRange(parts[1].Value, Hex(parts[2].Value), Hex(parts[3].Value)) is var range
        && range.First <= range.Last && range.Last - range.First < MaxCount ? range : null;

    public bool Holds(uint id) => id >= First && id <= Last;

    private static uint Hex(string digits) => uint.Parse(digits, NumberStyles.HexNumber, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^([^=]+)=0[xX]([0-9A-Fa-f]{1,8})-0[xX]([0-9A-Fa-f]{1,8})$")]
    private static partial Regex Form();
}
