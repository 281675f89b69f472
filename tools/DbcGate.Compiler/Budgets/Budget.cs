using DbcGate.Compiler.Boards;
using DbcGate.Dbc;
using DbcGate.Dbc.Tables;

namespace DbcGate.Compiler.Budgets;

/// <summary>What a table costs on a device, and whether the gateway file's board can bear it.</summary>
internal sealed class Budget(GatewayInput input, byte[] table)
{
    /// <summary>The assemblies of a board's image without its table, rounded up: an ESP32's are the larger.</summary>
    private const int FirmwareBytes = 200 * 1024;

    /// <summary>What nanoCLR on x64 reports for loading the assemblies of an ESP32's image, and a little for stacks and sockets.</summary>
    private const int RuntimeHeapBytes = 24 * 1024;

    private const int Candidates = 20;

    private Budget? _empty;

    public GatewayInput Input { get; } = input;

    public byte[] Table { get; } = table;

    public HeapEstimate Heap { get; } = HeapEstimate.Of(table);

    public int ImageBytes => Table.Length + FirmwareBytes;

    public static string Size(long bytes) => FormattableString.Invariant($"{(bytes + 1023) / 1024:N0} KB");

    public bool Fits(Board board) => Heap.PeakBytes <= board.HeapBytes && ImageBytes <= board.FlashBytes;

    public bool IsTight(Board board) => Heap.PeakBytes + RuntimeHeapBytes > board.HeapBytes;

    /// <summary>Throws if the board cannot hold the table. Returns a warning if it only just can.</summary>
    public Diagnostic? Check()
    {
        if (Input.Board?.Board is not { } board)
        {
            return null;
        }

        var need = ImageBytes > board.FlashBytes
            ? $"table and firmware need an estimated {Size(ImageBytes)} of flash, and board {board.Name} has {Size(board.FlashBytes)}"
            : $"the gateway needs an estimated {Size(Heap.PeakBytes)} of heap, and board {board.Name} has about {Size(board.HeapBytes)}";
        if (!Fits(board))
        {
            throw InputException.At(Input.Path, GatewayCode.TooLarge, $"{need}; {Advice()}");
        }

        // Only a warning: it is not known how much of the runtime's share a board's reported heap has taken off already.
        var doubt = $"{need}, which may not leave the {Size(RuntimeHeapBytes)} or so that the runtime takes";
        return IsTight(board)
            ? new Diagnostic(Severity.Warning, GatewayCode.TightFit, $"{doubt}; {Advice()}", new(Input.Path, 0, 0))
            : null;
    }

    /// <summary>What one message adds to a table that holds no other.</summary>
    public MessageCost CostOf(MessagePlan plan)
    {
        var empty = _empty ??= Holding([]);
        var alone = Holding([plan]);
        return new MessageCost(plan, alone.Table.Length - empty.Table.Length, alone.Heap.PeakBytes - empty.Heap.PeakBytes);
    }

    /// <summary>The messages that take most heap. Only those with the most signals and labels are weighed.</summary>
    public List<MessageCost> Largest(int count) =>
    [
        .. Input.Plan.Messages.OrderByDescending(plan => plan.Signals.Sum(one => 2 + (Input.Plan.Labels ? one.Signal.Labels.Count : 0)))
            .Take(Candidates).Select(CostOf).OrderByDescending(cost => cost.HeapBytes).Take(count),
    ];

    private Budget Holding(List<MessagePlan> messages) => new(Input, TableWriter.Write(Input.Plan with { Messages = messages }));

    private string Advice() => $"choose fewer messages or signals with [[message]]{(Input.Plan.Labels ? ", or turn labels off" : "")}. "
        + $"The costliest are {string.Join(", ", Largest(5).Select(cost => $"{cost.Plan.Message.Name} ({Size(cost.HeapBytes)})"))}";
}
