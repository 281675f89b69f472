using System.Runtime.InteropServices;
using DbcGate.Benchmarks;
using DbcGate.Dbc;

if (args is not [var checkout, var tool])
{
    Console.Error.WriteLine("Usage: DbcGate.Benchmarks CHECKOUT DBCGATE, or: dotnet build nf.proj -t:HostBenchmark");
    return 2;
}

try
{
    var workload = Workload.Of(checkout);
    var rival = DbcParserLib.Load();
    Console.WriteLine($"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.RuntimeIdentifier}, "
        + $"{Environment.ProcessorCount} cores. Each figure is the best of several turns.");
    Console.WriteLine(rival is null
        ? $"DbcParserLib is left out: set {DbcParserLib.Variable} to the path of its DLL."
        : $"The rival library is DbcParserLib {rival.Version}.");
    DecoderBenchmark.Run(workload, rival);
    ParseBenchmark.Run(workload, rival);
    CommandBenchmark.Run(workload, tool);
    return 0;
}
catch (Exception failure) when (failure is InputException or InvalidDataException or IOException or BadImageFormatException)
{
    Console.Error.WriteLine($"error: {failure.Message}");
    return 1;
}
