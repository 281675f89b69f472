using Mono.Cecil;
using Mono.Cecil.Cil;

namespace DbcGate.Device.Tests.Il;

/// <summary>One thing in an assembly that nanoCLR lacks or computes in its own way.</summary>
internal sealed record Finding(string Place, string What)
{
    public static Finding At(MethodDefinition method, Instruction instruction, string what)
    {
        var point = method.DebugInformation.SequencePoints.LastOrDefault(point => point.Offset <= instruction.Offset && !point.IsHidden);
        var line = point is null ? "" : $" ({Path.GetFileName(point.Document.Url)}:{point.StartLine})";
        return new Finding($"{method.DeclaringType.Name}.{method.Name}{line}", what);
    }

    public override string ToString() => $"{Place}: {What}";
}
