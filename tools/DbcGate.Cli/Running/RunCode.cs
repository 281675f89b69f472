namespace DbcGate.Cli.Running;

/// <summary>The diagnostic codes of run and demo.</summary>
internal static class RunCode
{
    public const string Network = "DBC290";
}
