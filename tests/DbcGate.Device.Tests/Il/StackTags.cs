using System.Collections.Immutable;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace DbcGate.Device.Tests.Il;

/// <summary>
/// Follows a method's values as nanoCLR does. In IL an instruction says whether it is signed; in nanoCLR the value says so.
/// A value takes its tag from where it was loaded or from a conversion, and a result takes that of its left operand.
/// The method must have its short instruction forms expanded.
/// </summary>
internal static class StackTags
{
    /// <summary>The stack before each instruction that can be reached, with its top last.</summary>
    public static Dictionary<Instruction, ImmutableList<Tag>> Of(MethodDefinition method)
    {
        var stacks = new Dictionary<Instruction, ImmutableList<Tag>>();
        var open = new Stack<Instruction>();
        Reach(method.Body.Instructions[0], []);
        foreach (var handler in method.Body.ExceptionHandlers)
        {
            Reach(handler.HandlerStart,
                handler.HandlerType is ExceptionHandlerType.Finally or ExceptionHandlerType.Fault ? [] : [Tag.None]);
            Reach(handler.FilterStart, [Tag.None]);
        }

        while (open.TryPop(out var instruction))
        {
            var after = Apply(instruction, stacks[instruction]);
            foreach (var target in instruction.Operand as Instruction[] ?? [instruction.Operand as Instruction])
            {
                Reach(target, after);
            }

            if (instruction.OpCode.FlowControl is not (FlowControl.Branch or FlowControl.Return or FlowControl.Throw))
            {
                Reach(instruction.Next, after);
            }
        }

        return stacks;

        void Reach(Instruction instruction, ImmutableList<Tag> stack)
        {
            if (instruction is null)
            {
                return;
            }

            var known = stacks.GetValueOrDefault(instruction);
            var merged = known is null ? stack : [.. known.Zip(stack, (one, other) => one | other)];
            if (known is null || !known.SequenceEqual(merged))
            {
                stacks[instruction] = merged;
                open.Push(instruction);
            }
        }
    }

    public static Tag TagOf(TypeReference type) => type.MetadataType switch
    {
        MetadataType.RequiredModifier or MetadataType.OptionalModifier => TagOf(((TypeSpecification)type).ElementType),
        MetadataType.UInt32 or MetadataType.UInt64 => Tag.Unsigned,
        MetadataType.Single or MetadataType.Double => Tag.Floating | Tag.MaybeZero,
        _ => Tag.None,
    };

    private static ImmutableList<Tag> Apply(Instruction instruction, ImmutableList<Tag> stack)
    {
        var code = instruction.OpCode;
        if (code.Code == Code.Dup)
        {
            return stack.Add(stack[^1]);
        }

        var call = code.FlowControl == FlowControl.Call ? instruction.Operand as IMethodSignature : null;
        var popped = call is not null
            ? call.Parameters.Count + (call.HasThis && code.Code != Code.Newobj ? 1 : 0) + (code.Code == Code.Calli ? 1 : 0)
            : code.StackBehaviourPop is StackBehaviour.PopAll or StackBehaviour.Varpop ? stack.Count
            : code.StackBehaviourPop == StackBehaviour.Pop0 ? 0
            : code.StackBehaviourPop.ToString().Split('_').Length;
        var pushes = code.StackBehaviourPush == StackBehaviour.Varpush
            ? call.ReturnType.GetElementType().MetadataType != MetadataType.Void
            : code.StackBehaviourPush != StackBehaviour.Push0;
        var rest = stack.GetRange(0, stack.Count - popped);
        return pushes ? rest.Add(Result(instruction, popped > 0 ? stack[^popped] : Tag.None)) : rest;
    }

    private static Tag Result(Instruction instruction, Tag left) => instruction.OpCode.Code switch
    {
        Code.Conv_U4 or Code.Conv_U8 or Code.Conv_U or Code.Ldlen or Code.Ldelem_U4 or Code.Ldind_U4 => Tag.Unsigned,
        Code.Ldc_R4 or Code.Ldc_R8 => instruction.Operand is 0f or 0d ? Tag.Floating | Tag.MaybeZero : Tag.Floating,
        Code.Conv_R4 or Code.Conv_R8 or Code.Conv_R_Un or Code.Ldelem_R4 or Code.Ldelem_R8 or Code.Ldind_R4 or Code.Ldind_R8 =>
            Tag.Floating | Tag.MaybeZero,
        Code.Add or Code.Sub or Code.Mul or Code.Div or Code.Rem or Code.Neg => left.HasFlag(Tag.Floating) ? left | Tag.MaybeZero : left,
        Code.Div_Un or Code.Rem_Un or Code.And or Code.Or or Code.Xor or Code.Not or Code.Shl or Code.Shr or Code.Shr_Un => left,
        Code.Ldloc => TagOf(((VariableReference)instruction.Operand).VariableType),
        Code.Ldarg => TagOf(((ParameterReference)instruction.Operand).ParameterType),
        Code.Ldfld or Code.Ldsfld => TagOf(((FieldReference)instruction.Operand).FieldType),
        Code.Call or Code.Callvirt => TagOf(((MethodReference)instruction.Operand).ReturnType),
        Code.Unbox_Any => TagOf((TypeReference)instruction.Operand),
        _ => Tag.None,
    };
}
