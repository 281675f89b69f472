namespace DbcGate.Gateway.Can;

/// <summary>A chip's active-low interrupt output, on an input with a pull-up.</summary>
internal interface IInterruptLine
{
    /// <summary>Whether the line is low now.</summary>
    bool IsActive { get; }

    /// <summary>Sleeps until the line is low, for at most <paramref name="timeoutMs"/>. Returns at once if it is low already.</summary>
    void Wait(int timeoutMs);
}
