using DbcGate.Compiler.Source;

namespace DbcGate.Compiler.Tests;

public class TableSourceTests
{
    [Theory]
    [InlineData(13, 0)]
    [InlineData(TableSource.PartBytes, 0)]
    [InlineData(TableSource.PartBytes + 1, 2)]
    public void Load_gives_the_bytes_and_no_field_keeps_them(int size, int parts)
    {
        var table = new byte[size];
        new Random(size).NextBytes(table);

        var files = TableSource.Write(table, "My.System");

        var libraries = files.Skip(1).Select((file, index) => Roslyn.ForDesktop($"Part{index}", file.Text).ToBytes()).ToList();
        var type = Roslyn.ForDesktop("Main", files[0].Text).Load(libraries).GetType("My.System.GatewayTable");
        Assert.Equal(parts, libraries.Count);
        Assert.Equal(table, type.GetMethod("Load").Invoke(null, null));
        Assert.Empty(((System.Reflection.TypeInfo)type).DeclaredFields);
        Assert.Empty(Roslyn.ForNano("Nano", files[^1].Text).Problems());
    }

    [Fact]
    public void Two_parts_in_one_assembly_do_not_build()
    {
        var files = TableSource.Write(new byte[70_000]);

        Assert.Contains(
            "EachTablePartNeedsItsOwnAssembly", Assert.Single(Roslyn.ForNano("All", files.Select(file => file.Text)).Problems()));
    }
}
