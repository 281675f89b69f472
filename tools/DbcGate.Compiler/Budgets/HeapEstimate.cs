using DbcGate.Codec;

namespace DbcGate.Compiler.Budgets;

/// <summary>
/// The device heap that a gateway takes for a table, by a rule of thumb: fixed buffers, and so much for each thing in it.
/// </summary>
internal sealed record HeapEstimate(int RunningBytes, int LoadingBytes)
{
    private const int FixedBytes = 8 * 1024;
    private const int MessageBytes = 150;
    private const int SignalBytes = 24;

    public static HeapEstimate Of(byte[] table)
    {
        var loaded = Table.Load(table);

        // The names live on in the prepared text of the records; the table's own bytes go once the gateway is built.
        int running = FixedBytes + (MessageBytes * loaded.MessageCount) + (SignalBytes * loaded.SignalCount) + table.Length;
        return new HeapEstimate(running, running + table.Length);
    }
}
