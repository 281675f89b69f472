using System.Reflection;
using System.Text;
using DbcGate.Codec;
using DbcGate.Gateway;

namespace DbcGate.Compiler.Budgets;

/// <summary>
/// What the firmware's objects take on nanoCLR, counted on the desktop by nanoCLR's rules: an object is a block and one more for each
/// field; an array is a block, 8 bytes and its elements, where a reference is a block. With the emulator's block size it can be checked
/// against the emulator.
/// </summary>
internal sealed class HeapModel(int blockBytes)
{
    public static readonly HeapModel Device = new(12);
    public static readonly HeapModel Emulator = new(24);

    private const BindingFlags Declared = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private static readonly Assembly[] s_firmware = [typeof(Table).Assembly, typeof(GatewayLoop).Assembly];

    /// <summary>The values of the firmware's static fields, all of which nanoCLR makes at the start.</summary>
    public static IEnumerable<object?> Statics => s_firmware.SelectMany(assembly => assembly.GetTypes())
        .SelectMany(type => type.GetFields(Declared | BindingFlags.Static))
        .Where(member => !member.FieldType.IsValueType && !member.IsLiteral)
        .Select(member => member.GetValue(null));

    /// <summary>All that can be reached from <paramref name="roots"/> through the firmware's own objects.</summary>
    public static HashSet<object> Reachable(IEnumerable<object?> roots)
    {
        HashSet<object> seen = new(ReferenceEqualityComparer.Instance);
        for (Stack<object?> open = new(roots); open.TryPop(out var item);)
        {
            if (item is not null && seen.Add(item))
            {
                foreach (var next in item as object?[] ?? References(item))
                {
                    open.Push(next);
                }
            }
        }

        return seen;
    }

    public long BytesOf(IEnumerable<object?> roots) => blockBytes * Reachable(roots).Sum(Blocks);

    private static IEnumerable<object?> References(object item) =>
        FieldsOf(item.GetType()).Where(field => !field.FieldType.IsValueType).Select(field => field.GetValue(item));

    private static IEnumerable<FieldInfo> FieldsOf(Type? type) =>
        type is not null && s_firmware.Contains(type.Assembly)
            ? type.GetFields(Declared | BindingFlags.Instance).Concat(FieldsOf(type.BaseType))
            : [];

    private long Blocks(object item) => item switch
    {
        string text => 1 + Rounded(Encoding.UTF8.GetByteCount(text) + 1),
        object[] references => 1 + Rounded(8 + ((long)references.Length * blockBytes)),
        Array array => 1 + Rounded(8 + (array.GetType().GetElementType()!.IsEnum ? 4 * array.Length : Buffer.ByteLength(array))),
        Delegate or WaitHandle => 3,
        _ => s_firmware.Contains(item.GetType().Assembly) ? 1 + FieldsOf(item.GetType()).Count() : 0,
    };

    private long Rounded(long bytes) => (bytes + blockBytes - 1) / blockBytes;
}
