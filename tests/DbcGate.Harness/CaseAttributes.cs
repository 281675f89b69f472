namespace DbcGate.Cases;

/// <summary>Marks a public static class of cases. On nanoCLR this name stands for the test framework's <c>TestClass</c>.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class CasesAttribute : Attribute;

/// <summary>Marks a public static method as a case. On nanoCLR this name stands for the test framework's <c>TestMethod</c>.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class CaseAttribute : Attribute;
