using System.Buffers.Binary;
using DbcGate.Compiler.Firmware;
using DbcGate.Dbc;

namespace DbcGate.Compiler.Tests.Firmware;

public class PeFileTests
{
    private const int HeaderBytes = 124;

    [Fact]
    public void An_image_pads_each_assembly_to_four_bytes()
    {
        var image = PeFile.Join(
            [new PeFile("a.pe", Assembly(10, 1)), new PeFile("b.pe", Assembly(10, 4)), new PeFile("c.pe", Assembly(10, 2))]);

        Assert.Equal(3 * (HeaderBytes + 4), image.Length);
        Assert.All([0, 128, 256], start => Assert.Equal("NFMRK1"u8, image.AsSpan(start, 6)));
    }

    [Theory]
    [InlineData(11, "strings")]
    [InlineData(12, "signatures and array initialisers")]
    [InlineData(13, "code")]
    public void A_section_that_nanoCLR_cannot_address_is_refused(int table, string name)
    {
        Assert.Equal(HeaderBytes + 65_536, new PeFile("a.pe", Assembly(table, 65_536)).Bytes.Length);
        var refusal = Assert.Throws<InputException>(() => new PeFile("a.pe", Assembly(table, 70_000)));

        Assert.Contains($"its {name} take 70000 bytes", refusal.Message);
    }

    [Fact]
    public void Resources_may_pass_64_KB() => Assert.Equal(HeaderBytes + 70_000, new PeFile("a.pe", Assembly(10, 70_000)).Bytes.Length);

    [Fact]
    public void A_cut_assembly_and_one_for_v2_are_refused()
    {
        var v2 = Assembly(10, 8);
        v2[5] = (byte)'2';

        Assert.Throws<InputException>(() => new PeFile("a.pe", v2));
        Assert.Throws<InputException>(() => new PeFile("a.pe", Assembly(10, 8)[..^1]));
        Assert.Throws<InputException>(() => new PeFile("a.pe", Assembly(10, 8)[..20]));
    }

    /// <summary>A header and one table that is not empty.</summary>
    private static byte[] Assembly(int table, int size)
    {
        var bytes = new byte[HeaderBytes + size];
        "NFMRK1"u8.CopyTo(bytes);
        for (var i = 0; i < 16; i++)
        {
            BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(40 + (4 * i)), HeaderBytes + (i > table ? size : 0));
        }

        return bytes;
    }
}
