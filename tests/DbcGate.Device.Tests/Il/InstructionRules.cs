using System.Collections.Immutable;
using Mono.Cecil;
using Mono.Cecil.Cil;
using Mono.Cecil.Rocks;

namespace DbcGate.Device.Tests.Il;

/// <summary>
/// The instructions that nanoCLR lacks or runs differently, from Interpreter.cpp and CLR_RT_HeapBlock.cpp of nf-interpreter.
/// </summary>
internal static class InstructionRules
{
    private const string Cure = "; keep a signed value on the left, or go through a signed field or an int";

    private static readonly Code[] Lacking =
    [
        Code.Arglist, Code.Calli, Code.Ckfinite, Code.Cpblk, Code.Initblk, Code.Jmp, Code.Localloc, Code.Mkrefany, Code.Readonly,
        Code.Refanytype, Code.Refanyval, Code.Sizeof,
    ];

    public static IEnumerable<Finding> Check(MethodDefinition method)
    {
        if (!method.HasBody)
        {
            return [];
        }

        method.Body.SimplifyMacros();
        return
        [
            .. from pair in StackTags.Of(method)
               orderby pair.Key.Offset
               let what = OnUnsigned(method, pair.Key, pair.Value) ?? OnFloating(method, pair.Key, pair.Value) ?? OnItself(method, pair.Key)
               where what is not null
               select Finding.At(method, pair.Key, what),
        ];
    }

    private static string OnUnsigned(MethodDefinition method, Instruction instruction, ImmutableList<Tag> stack)
    {
        bool Unsigned(int fromTop) => stack[^fromTop].HasFlag(Tag.Unsigned);
        bool Signed(TypeReference type) => StackTags.TagOf(type) != Tag.Unsigned;
        return instruction.OpCode.Code switch
        {
            Code.Shr when Unsigned(2) => "a right shift of a value that nanoCLR holds as unsigned loses the sign" + Cure,
            Code.Rem when Unsigned(2) => "a remainder of a value that nanoCLR holds as unsigned loses the sign" + Cure,
            Code.Conv_I8 or Code.Conv_R4 or Code.Conv_R8 when Unsigned(1) =>
                "a conversion of a value that nanoCLR holds as unsigned loses the sign" + Cure,
            Code.Ret when stack.Count > 0 && Unsigned(1) && Signed(method.ReturnType) => "the result stays unsigned for the caller" + Cure,
            Code.Stind_I4 or Code.Stind_I8 when Unsigned(1) => "a store through a reference makes the variable unsigned for good" + Cure,
            Code.Call or Code.Callvirt or Code.Newobj when ((MethodReference)instruction.Operand).Parameters is var parameters
                && parameters.Any(parameter => Unsigned(parameters.Count - parameter.Index) && Signed(parameter.ParameterType)) =>
                "an argument stays unsigned inside the method that is called" + Cure,
            Code.Newarr when ((TypeReference)instruction.Operand).MetadataType == MetadataType.UInt64 =>
                "the elements of a ulong[] stay unsigned even when cast to long",
            _ => null,
        };
    }

    private static string OnFloating(MethodDefinition method, Instruction instruction, ImmutableList<Tag> stack)
    {
        if (stack.Count == 0 || !stack[^1].HasFlag(Tag.Floating))
        {
            return null;
        }

        return instruction.OpCode.Code switch
        {
            Code.Div or Code.Rem when stack[^1].HasFlag(Tag.MaybeZero) => "a floating-point division by zero throws; divide by a constant",

            // nanoCLR takes NaN for the greater operand, and the two infinities for equal.
            Code.Bgt or Code.Bge or Code.Cgt or Code.Blt_Un or Code.Ble_Un or Code.Clt_Un
                when !method.Body.Instructions.Any(other => other.Operand is MethodReference { Name: "IsNaN" }) =>
                "this comparison is wrong for NaN; rule that out with IsNaN in the same method",
            _ => null,
        };
    }

    private static string OnItself(MethodDefinition method, Instruction instruction) => instruction switch
    {
        _ when Lacking.Contains(instruction.OpCode.Code) => $"nanoCLR lacks the instruction {instruction.OpCode}",
        _ when instruction.OpCode.Name.Contains(".ovf", StringComparison.Ordinal) => "checked arithmetic does not throw",
        { Operand: Instruction[] { Length: > 255 } } => "a switch holds at most 255 cases",
        { Operand: string text } when text.Contains('\0') => "a string ends at its first NUL",
        { OpCode.Code: Code.Box or Code.Constrained, Operand: TypeDefinition { IsEnum: true } } => "an enum prints as its number",
        { Operand: MethodReference { DeclaringType.FullName: "System.Math" } } => "System.Math is single precision on stock firmware",
        { Operand: MethodReference { DeclaringType.Name: "Double" or "Single", Name: "ToString" or "Parse" or "TryParse" } }
            or { OpCode.Code: Code.Box, Operand: TypeReference { FullName: "System.Double" or "System.Single" } } =>
            "floating-point text has other digits; write them yourself",
        { Operand: MemberReference member } when AssemblyRules.Lack(member) is { } lack => lack,
        { OpCode.Code: Code.Ldsfld, Operand: FieldDefinition field }
            when method is { IsConstructor: true, IsStatic: true } && field.DeclaringType != method.DeclaringType =>
            "static constructors run in the order of the assembly, so another type's field may not be set yet",
        _ => null,
    };
}
