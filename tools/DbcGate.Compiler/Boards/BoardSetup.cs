using DbcGate.Gateway.Can;

namespace DbcGate.Compiler.Boards;

/// <summary>The hardware that a gateway file describes, with all that the host works out for it.</summary>
internal sealed record BoardSetup(Board Board, ControllerKind Controller, int ClockHz, BitTiming Timing)
{
    /// <summary>The runtime for nanoff: the board's, unless the gateway file names another.</summary>
    public string Target { get; init; } = Board.Target;

    /// <summary>Null for a built-in controller.</summary>
    public SpiPins? Pins { get; init; } = Board.DefaultPins;

    /// <summary>Lines for the user: board, wiring, timing and what the filters let through.</summary>
    public IEnumerable<string> Report() => [$"Board: {Board.Name} ({Target})"];
}
