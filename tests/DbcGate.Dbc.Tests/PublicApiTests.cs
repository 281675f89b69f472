using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace DbcGate.Dbc.Tests;

public partial class PublicApiTests
{
    private const BindingFlags Declared = BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

    /// <summary>What is public is promised for ever: add lines to the list on purpose, and never change or remove one.</summary>
    [Fact]
    public void The_public_members_are_those_that_are_listed()
    {
        var listed = File.ReadAllLines(Places.Fixture("public-api.txt"));
        var actual = typeof(Database).Assembly.GetExportedTypes()
            .SelectMany(type => type.GetMembers(Declared).Where(IsWritten).Select(member => $"{type.Name}: {Describe(member)}"))
            .Select(line => Namespace().Replace(line, "")).ToList();

        string[] changes = [.. listed.Except(actual).Select(line => $"- {line}"), .. actual.Except(listed).Select(line => $"+ {line}")];
        Assert.True(changes.Length == 0, string.Join('\n', changes));
    }

    // Properties appear as themselves, and what the compiler adds to every record or enum is left out.
    private static bool IsWritten(MemberInfo member) =>
        member.Name is not ("value__" or ['g' or 's', 'e', 't', '_', ..]) && !member.IsDefined(typeof(CompilerGeneratedAttribute));

    private static string Describe(MemberInfo member) => member switch
    {
        MethodInfo method => $"{method.ReturnType} {method.Name}({string.Join<object>(", ", method.GetParameters())})",
        ConstructorInfo constructor => $"new({string.Join<object>(", ", constructor.GetParameters())})",
        PropertyInfo property => $"{property} {{ get;{(property.SetMethod is { IsPublic: true } ? " set;" : "")} }}",
        FieldInfo field => $"{field.Name} = {field.GetRawConstantValue()}",
        _ => $"{member}",
    };

    [GeneratedRegex(@"\b(System|DbcGate)(\.\w+)*\.|`\d")]
    private static partial Regex Namespace();
}
