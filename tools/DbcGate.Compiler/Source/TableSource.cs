namespace DbcGate.Compiler.Source;

/// <summary>
/// The C# that embeds a table. An assembly holds 64 KB of array initialisers and signatures, and past that it builds but never
/// starts, so a large table is split into files that each need an assembly of their own.
/// </summary>
internal static class TableSource
{
    public const string DefaultNamespace = "DbcGate.Generated";
    public const string ClassName = "GatewayTable";

    /// <summary>Leaves 16 KB for the signatures and initialisers of the user's own code.</summary>
    public const int PartBytes = 48 * 1024;

    /// <summary>An initialiser is built in the heap before it can be copied, so a part comes in pieces of this size.</summary>
    public const int PieceBytes = 2048;

    public static int PartCount(int tableBytes) => (tableBytes + PartBytes - 1) / PartBytes;

    /// <summary>First the file with <c>Load()</c>, then the parts if the table is split.</summary>
    public static IReadOnlyList<SourceFile> Write(byte[] table, string space = DefaultNamespace)
    {
        var parts = table.Length > PartBytes ? table.Chunk(PartBytes).ToList() : [];
        var code = new SourceWriter(space);
        code.Open($"public static class {ClassName}");
        code.Summary($"The table's {table.Length} bytes, for Table.Load. Each call makes a new array, and nothing here keeps it.");
        code.Open("public static byte[] Load()");
        if (parts.Count == 0)
        {
            WriteArray(code, "return new byte[]", table);
        }
        else
        {
            code.Line($"byte[] table = new byte[{table.Length}];");
            for (int part = 1; part <= parts.Count; part++)
            {
                code.Line($"{ClassName}Part{part}.CopyTo(table);");
            }

            code.Line("return table;");
        }

        return [new($"{ClassName}.cs", code.Finish()), .. parts.Select((bytes, index) => WritePart(bytes, index + 1, space))];
    }

    private static SourceFile WritePart(byte[] bytes, int number, string space)
    {
        var code = new SourceWriter(space);
        code.Summary("Every part declares this class, so that two parts in one assembly fail to build instead of failing to start.");
        code.Line("internal static class EachTablePartNeedsItsOwnAssembly { }");
        code.Gap();
        code.Open($"public static class {ClassName}Part{number}");
        code.Open("public static void CopyTo(byte[] table)");
        code.Line("byte[] piece;");
        foreach (var (index, piece) in bytes.Chunk(PieceBytes).Index())
        {
            WriteArray(code, "piece = new byte[]", piece);
            code.Line($"global::System.Array.Copy(piece, 0, table, {((number - 1) * PartBytes) + (index * PieceBytes)}, {piece.Length});");
        }

        return new SourceFile($"{ClassName}.Part{number}.cs", code.Finish());
    }

    private static void WriteArray(SourceWriter code, string header, byte[] bytes)
    {
        code.Open(header);
        foreach (var row in bytes.Chunk(20))
        {
            code.Line(string.Join(' ', row.Select(value => $"0x{value:X2},")));
        }

        code.Close(";");
    }
}
