namespace DbcGate.Dbc.Syntax;

/// <summary>Says what a file is instead, for the mistakes that are often made.</summary>
internal static class NotDbc
{
    public static InputException Error(string text, string file)
    {
        var head = text.AsSpan(0, Math.Min(text.Length, 2000)).TrimStart();
        var cause = head switch
        {
            [] => "it is empty",
            _ when head.StartsWith("version https://git-lfs") => "it is a Git LFS pointer; run 'git lfs pull'",
            ['<', ..] when head.Contains("<html", StringComparison.OrdinalIgnoreCase) => "it is a web page; download the raw file",
            ['<', ..] => "it is XML; convert an ARXML or KCD file to DBC first",
            _ when head.StartsWith("FormatVersion=") => "it is a PCAN symbol file; convert it to DBC first",
            ['(', >= '0' and <= '9', ..] => "it looks like a recording; the DBC file comes first",
            _ when file.EndsWith(".toml", StringComparison.OrdinalIgnoreCase) => "it is a gateway file; give the DBC file that it names",
            _ when head.Contains('\0') => "it holds binary data",
            _ => "it has no statement such as VERSION, BU_ or BO_ that can be read",
        };
        return InputException.At(file, Codes.NotDbc, $"this is not a DBC file: {cause}");
    }
}
