using DbcGate.Cases;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace DbcGate.Device.Tests.Il;

public class IlTests
{
    [Theory]
    [InlineData("DbcGate.Codec")]
    [InlineData("DbcGate.Gateway")]
    public void The_device_build_holds_nothing_that_nanoCLR_lacks_or_computes_differently(string name)
    {
        var path = Path.Combine(AppContext.BaseDirectory, "device", name + ".dll");
        using var module = ModuleDefinition.ReadModule(path, new ReaderParameters { ReadSymbols = true });

        Assert.Equal(new Version(1, 17, 11, 0), module.AssemblyReferences.Single(reference => reference.Name == "mscorlib").Version);
        var findings = AssemblyRules.Check(module).ToList();
        Assert.True(findings.Count == 0, string.Join('\n', findings));
    }

    [Theory]
    [InlineData(nameof(Planted.ShiftOfWidenedByte), "right shift")]
    [InlineData(nameof(Planted.ShiftOfUlong), "right shift")]
    [InlineData(nameof(Planted.ShiftOfUint), "right shift")]
    [InlineData(nameof(Planted.ShiftWithByteOnTheLeft), "right shift")]
    [InlineData(nameof(Planted.ShiftOfLargeConstant), "right shift")]
    [InlineData(nameof(Planted.ShiftOnOnePath), "right shift")]
    [InlineData(nameof(Planted.InHandler), "right shift")]
    [InlineData(nameof(Planted.Remainder), "remainder")]
    [InlineData(nameof(Planted.Widening), "conversion")]
    [InlineData(nameof(Planted.ToDouble), "conversion")]
    [InlineData(nameof(Planted.Returned), "for the caller")]
    [InlineData(nameof(Planted.Passed), "an argument")]
    [InlineData(nameof(Planted.Stored), "through a reference")]
    [InlineData(nameof(Planted.UlongArray), "ulong[]")]
    [InlineData(nameof(Planted.Division), "division by zero")]
    [InlineData(nameof(Planted.Comparison), "NaN")]
    [InlineData(nameof(Planted.Overflow), "checked")]
    [InlineData(nameof(Planted.Nul), "NUL")]
    [InlineData(nameof(Planted.EnumText), "enum")]
    [InlineData(nameof(Planted.DoubleText), "digits")]
    [InlineData(nameof(Planted.Root), "System.Math")]
    [InlineData(nameof(Planted.Generic), "generics")]
    [InlineData(nameof(Planted.Matrix), "dimensions")]
    [InlineData(nameof(Planted.OnTheStack), "localloc")]
    [InlineData(nameof(Planted.Pair), "struct")]
    [InlineData(nameof(Planted.Early), "static constructors")]
    public void A_planted_fault_is_found(string name, string words)
    {
        using var module = ModuleDefinition.ReadModule(typeof(Planted).Assembly.Location);
        var planted = module.GetType(typeof(Planted).FullName);

        var findings = planted.Methods.Where(method => method.Name == name).SelectMany(InstructionRules.Check)
            .Concat(planted.NestedTypes.Where(type => type.Name == name).SelectMany(AssemblyRules.Check));

        Assert.Contains(findings, finding => finding.What.Contains(words, StringComparison.Ordinal));
    }

    [Fact]
    public void The_forms_that_the_emulator_shows_to_be_safe_pass()
    {
        using var module = ModuleDefinition.ReadModule(typeof(ArithmeticCases).Assembly.Location);

        Assert.Empty(AssemblyRules.Check(module.GetType(typeof(ArithmeticCases).FullName)));
    }

    [Theory]
    [InlineData(60_000, 0, 0, null)]
    [InlineData(70_000, 0, 0, "array initialisers")]
    [InlineData(0, 70_000, 0, "strings")]
    [InlineData(0, 0, 70_000, "bytecode")]
    public void A_table_past_64_KB_is_found(int data, int text, int code, string? words)
    {
        using var module = Module(out var method);
        var type = method.DeclaringType;
        type.Fields.Add(new FieldDefinition("Data", FieldAttributes.Static, module.TypeSystem.Byte) { InitialValue = new byte[data] });
        var body = method.Body.GetILProcessor();
        body.Emit(OpCodes.Ldstr, new string('a', text));
        for (var i = 0; i < code; i++)
        {
            body.Emit(OpCodes.Nop);
        }

        var findings = AssemblyRules.Sizes(module).ToList();

        Assert.Equal(words is null ? 0 : 1, findings.Count);
        Assert.All(findings, finding => Assert.Contains(words, finding.What));
    }

    [Fact]
    public void A_long_switch_and_a_foreign_assembly_are_found()
    {
        using var module = Module(out var method);
        module.AssemblyReferences.Add(new AssemblyNameReference("nanoFramework.System.Text", new Version(1, 0)));
        var body = method.Body.GetILProcessor();
        var end = body.Create(OpCodes.Ret);
        body.Emit(OpCodes.Ldc_I4_0);
        body.Emit(OpCodes.Switch, Enumerable.Repeat(end, 256).ToArray());
        body.Append(end);

        var findings = string.Join('\n', AssemblyRules.Check(module));

        Assert.Contains("255 cases", findings);
        Assert.Contains("it needs nanoFramework.System.Text", findings);
    }

    private static ModuleDefinition Module(out MethodDefinition method)
    {
        var module = ModuleDefinition.CreateModule("Planted", ModuleKind.Dll);
        module.Types.Add(new TypeDefinition("", "Holder", TypeAttributes.Class));
        module.Types[^1].Methods.Add(method = new MethodDefinition("Run", MethodAttributes.Static, module.TypeSystem.Void));
        return module;
    }
}
