using System.Reflection;

namespace DbcGate.Benchmarks;

/// <summary>The rival library, loaded by its path so that the project does not depend on it.</summary>
internal sealed class DbcParserLib(Assembly assembly)
{
    public const string Variable = "DBCPARSERLIB";

    public string? Version => assembly.GetName().Version?.ToString(3);

    /// <summary>Reads a DBC file.</summary>
    public Func<string, object> Parse { get; } =
        TypeOf(assembly, "Parser").GetMethod("ParseFromPath")!.CreateDelegate<Func<string, object>>();

    /// <summary>Null if no DLL is named.</summary>
    public static DbcParserLib? Load() =>
        Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } path ? new DbcParserLib(Assembly.LoadFrom(path)) : null;

    public IRivalDecoder DecoderOf(string dbc)
    {
        var decoder = typeof(RivalDecoder<>).MakeGenericType(TypeOf(assembly, "Model.Signal"));
        return (IRivalDecoder)Activator.CreateInstance(decoder, Parse(dbc), TypeOf(assembly, "Packer"))!;
    }

    private static Type TypeOf(Assembly assembly, string name) =>
        assembly.GetType($"DbcParserLib.{name}") ?? throw new InvalidDataException($"{Variable} does not name DbcParserLib's DLL.");
}
