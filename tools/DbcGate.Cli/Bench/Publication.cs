namespace DbcGate.Cli.Bench;

/// <summary>What arrived on <c>Prefix/Name</c>, and when by this PC's clock.</summary>
internal sealed record Publication(string Prefix, string Name, string Payload, bool IsRetained, long ArrivalUs)
{
    public GatewayRecord? Record { get; } = GatewayRecord.Parse(Payload);

    public bool IsStatus => Name == "status" && Record is null;

    public bool IsStats => Name == "stats" && Record is null;
}
