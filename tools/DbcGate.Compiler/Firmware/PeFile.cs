using System.Buffers.Binary;
using DbcGate.Dbc;

namespace DbcGate.Compiler.Firmware;

/// <summary>One assembly in nanoCLR's format, checked against the limits that the metadata processor does not check.</summary>
internal sealed class PeFile
{
    private const int NativeChecksumOffset = 20;
    private const int TableOffsets = 40;
    private const int EndOfAssembly = 15;
    private const int SectionLimit = 0x10000;

    /// <summary>The sections that nanoCLR addresses with 16 bits, by their place in the header.</summary>
    private static readonly (int Table, string Name)[] s_limited =
        [(11, "strings"), (12, "signatures and array initialisers"), (13, "code")];

    public PeFile(string name, byte[] bytes)
    {
        Name = name;
        Bytes = bytes;
        if (!bytes.AsSpan().StartsWith("NFMRK1"u8) || bytes.Length < TableOffsets + (4 * (EndOfAssembly + 1))
            || StartOf(EndOfAssembly) > bytes.Length)
        {
            throw new InputException($"{name}: error: this is not a whole nanoFramework v1 assembly. Check the versions of the packages.");
        }

        foreach (var (table, what) in s_limited)
        {
            var size = StartOf(table + 1) - StartOf(table);
            if (size > SectionLimit)
            {
                throw new InputException(
                    $"{name}: error: its {what} take {size} bytes, and nanoCLR addresses {SectionLimit}. Split the assembly.");
            }
        }
    }

    public string Name { get; }

    public byte[] Bytes { get; }

    /// <summary>The runtime loads the assembly only if its own native code has this checksum; 0 if it needs none.</summary>
    public uint NativeChecksum => BinaryPrimitives.ReadUInt32LittleEndian(Bytes.AsSpan(NativeChecksumOffset));

    /// <summary>A deployment image: the assemblies one after another, each padded to 4 bytes.</summary>
    public static byte[] Join(IEnumerable<PeFile> files) =>
        [.. files.SelectMany(file => file.Bytes.Concat(new byte[-file.Bytes.Length & 3]))];

    private int StartOf(int table) => BinaryPrimitives.ReadInt32LittleEndian(Bytes.AsSpan(TableOffsets + (4 * table)));
}
