using System.Text;
using DbcGate.Codec;
using DbcGate.Traces.Text;

namespace DbcGate.Traces.Formats;

/// <summary>
/// SavvyCAN's CSV, with or without <c>Dir</c>, also as a spreadsheet saves it again. Times are in microseconds.
/// <code>
/// Time Stamp,ID,Extended,Dir,Bus,LEN,D1,D2,D3,D4,D5,D6,D7,D8
/// 166064000,0000021A,false,Rx,0,2,FE,36,
/// </code>
/// </summary>
internal sealed class SavvyCanFormat : LineFormat
{
    private static readonly Dictionary<string, char> Letters = new(StringComparer.OrdinalIgnoreCase)
    {
        ["TimeStamp"] = 'T',
        ["ID"] = 'I',
        ["Extended"] = 'X',
        ["Bus"] = 'B',
        ["LEN"] = 'L',
        ["DLC"] = 'L',
        ["D1"] = 'D',
    };

    private readonly byte _separator;

    /// <summary>A letter for each column before the data, or a space for one that is not needed.</summary>
    private readonly string _columns;

    private long? _originUs;

    private SavvyCanFormat(byte separator, string columns) => (_separator, _columns) = (separator, columns);

    public override string Name => "SavvyCAN CSV";

    public static SavvyCanFormat? FromHeader(ReadOnlySpan<byte> line)
    {
        if (line.IndexOfAny(",;\t|"u8) is not (>= 0 and var at))
        {
            return null;
        }

        var names = Encoding.Latin1.GetString(line).Replace("\"", "").Replace(" ", "").Split((char)line[at]);
        var columns = string.Concat(names.Select(name => Letters.GetValueOrDefault(name, ' ')).TakeWhile(letter => letter != 'D'));
        return columns.Length < names.Length && "TIXL".All(columns.Contains) ? new SavvyCanFormat(line[at], columns) : null;
    }

    public override LineKind Parse(ReadOnlySpan<byte> line, Frame frame)
    {
        if (line.Trim(_separator).IsEmpty || line[0] == '#')
        {
            return LineKind.Other;
        }

        var rest = line;
        var (timeUs, id, length, bus, extended, isNegative) = (-1L, -1L, -1L, 0L, -1, false);
        foreach (var column in _columns)
        {
            var field = Next(ref rest);
            if (column is 'T' or 'I' && field.IndexOf("E+"u8) >= 0)
            {
                return Damaged("a spreadsheet has turned the time or ID into a number like 2.00E+06 (import the columns as text)");
            }

            switch (column)
            {
                case 'T':
                    isNegative = field is [(byte)'-', ..];
                    timeUs = Numerals.Decimal(isNegative ? field[1..] : field);
                    break;
                case 'I':
                    id = Numerals.Hex(field is [(byte)'0', (byte)'x' or (byte)'X', .. var digits] ? digits : field);
                    break;
                case 'X':
                    extended = Ascii.EqualsIgnoreCase(field, "true"u8) || field is [(byte)'1'] ? 1
                        : Ascii.EqualsIgnoreCase(field, "false"u8) || field is [(byte)'0'] ? 0 : -1;
                    break;
                case 'B':
                    bus = Numerals.Decimal(field);
                    break;
                case 'L':
                    length = Numerals.Decimal(field);
                    break;
            }
        }

        if (timeUs is < 0 or > 250_000_000_000_000_000)
        {
            return FromHeader(line) is null ? Damaged("the time stamp is not a whole number of microseconds") : LineKind.Other;
        }

        if (id is < 0 or > FrameId.Mask || extended < 0 || length is < 0 or > Frame.MaxLength || Channels.Numbered(bus) is not { } channel)
        {
            return Damaged("expected a hexadecimal ID, true or false, a bus and a length of up to 64");
        }

        for (var index = 0; index < length; index++)
        {
            var field = Next(ref rest);
            var value = Numerals.Hex(field);
            if (value is < 0 or > byte.MaxValue || (IsUnfinished && field.Length < 2 && rest.IsEmpty && line[^1] != _separator))
            {
                return Damaged("the data bytes are fewer than the length says, or not hexadecimal");
            }

            frame.Data[index] = (byte)value;
        }

        // Some captures hold the time since the start less the date. They rise as they should, and count from the first frame here.
        timeUs = isNegative ? -timeUs : timeUs;
        _originUs ??= Math.Min(timeUs, 0);
        frame.TimeUs = Math.Max(timeUs - _originUs.Value, 0);
        frame.Channel = channel;
        frame.SetData((int)id | (extended == 1 || id > Frame.MaxStandardId ? FrameId.Extended : 0), (int)length,
            isFd: length > Frame.MaxClassicLength);
        return LineKind.Frame;
    }

    private ReadOnlySpan<byte> Next(ref ReadOnlySpan<byte> rest)
    {
        var end = rest.IndexOf(_separator);
        var field = end < 0 ? rest : rest[..end];
        rest = end < 0 ? [] : rest[(end + 1)..];
        return field.Trim(" \""u8);
    }
}
