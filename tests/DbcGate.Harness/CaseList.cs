using System.Reflection;
using DbcGate.Cases;

namespace DbcGate.Harness;

/// <summary>Every case, named <c>Class.Method</c>.</summary>
internal static class CaseList
{
    private static readonly Dictionary<string, MethodInfo> s_cases = typeof(CaseList).Assembly.GetTypes()
        .SelectMany(type => type.GetMethods(BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Static | BindingFlags.Instance))
        .Where(method => method.IsDefined(typeof(CaseAttribute)))
        .ToDictionary(method => $"{method.DeclaringType.Name}.{method.Name}");

    public static IReadOnlyList<string> Names { get; } = [.. s_cases.Keys.Order(StringComparer.Ordinal)];

    public static void RunOnDesktop(string name) => s_cases[name].CreateDelegate<Action>()();
}
