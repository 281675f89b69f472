using System.Reflection;
using System.Text;
using DbcGate.Codec;
using DbcGate.Gateway;

namespace DbcGate.Harness.Benchmark;

/// <summary>
/// What the gateway's objects take on nanoCLR, counted on the desktop by nanoCLR's rules: an object is a block and one more for each field;
/// an array is a block, 8 bytes and its elements, where a reference is a block. With the emulator's block size it can be checked against
/// the emulator.
/// </summary>
internal sealed class HeapModel(int blockBytes)
{
    public static readonly HeapModel Device = new(12);
    public static readonly HeapModel Emulator = new(24);

    private const BindingFlags Declared = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private static readonly Assembly[] s_firmware = [typeof(Table).Assembly, typeof(GatewayLoop).Assembly];

    /// <summary>The values of the firmware's static fields, all of which nanoCLR makes at the start.</summary>
    public static IEnumerable<object> Statics => s_firmware.SelectMany(assembly => assembly.GetTypes())
        .SelectMany(type => type.GetFields(Declared | BindingFlags.Static))
        .Where(member => !member.FieldType.IsValueType && !member.IsLiteral)
        .Select(member => member.GetValue(null));

    /// <summary>
    /// All that can be reached from <paramref name="roots"/>, short of the bus and the platform that stand in for a board.
    /// </summary>
    public long BytesOf(IEnumerable<object> roots)
    {
        HashSet<object> seen = new(ReferenceEqualityComparer.Instance);
        long blocks = 0;
        for (Stack<object> open = new(roots); open.TryPop(out var item);)
        {
            if (item is not null && seen.Add(item))
            {
                blocks += Blocks(item, open);
            }
        }

        return blocks * blockBytes;
    }

    private static List<FieldInfo> FieldsOf(Type type) =>
        type is null ? [] : [.. type.GetFields(Declared | BindingFlags.Instance), .. FieldsOf(type.BaseType)];

    private long Blocks(object item, Stack<object> open)
    {
        switch (item)
        {
            case string text:
                return 1 + Rounded(Encoding.UTF8.GetByteCount(text) + 1);
            case object[] references:
                Array.ForEach(references, open.Push);
                return 1 + Rounded(8 + (references.Length * blockBytes));
            case Array array:
                return 1 + Rounded(8 + (array.GetType().GetElementType().IsEnum ? 4 * array.Length : Buffer.ByteLength(array)));
            case Delegate or WaitHandle:
                return 3;
            case { } when !s_firmware.Contains(item.GetType().Assembly):
                return 0;
            default:
                var fields = FieldsOf(item.GetType());
                fields.FindAll(field => !field.FieldType.IsValueType).ForEach(field => open.Push(field.GetValue(item)));
                return 1 + fields.Count;
        }
    }

    private long Rounded(long bytes) => (bytes + blockBytes - 1) / blockBytes;
}
