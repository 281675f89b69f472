using System.Globalization;

namespace DbcGate.Dbc;

/// <summary>
/// A place in a text file. Lines and columns count from 1; line 0 stands for the whole file, or for what was built in code.
/// </summary>
/// <param name="File">The path or name of the file.</param>
/// <param name="Line">The line.</param>
/// <param name="Column">The column, in characters.</param>
public readonly record struct SourcePosition(string? File, int Line, int Column)
{
    /// <summary>Gives <c>file(line,column)</c>, as compilers do.</summary>
    public override string ToString() =>
        Line == 0 ? File ?? "dbc" : string.Create(CultureInfo.InvariantCulture, $"{File}({Line},{Column})");
}
