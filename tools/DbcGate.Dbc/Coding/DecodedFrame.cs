namespace DbcGate.Dbc;

/// <summary>The values that one frame held.</summary>
public sealed class DecodedFrame
{
    internal DecodedFrame(Message message, int? source, IReadOnlyList<SignalValue> signals)
    {
        Message = message;
        Source = source;
        Signals = signals;
    }

    /// <summary>The frame's message.</summary>
    public Message Message { get; }

    /// <summary>The sender's address, for a J1939 message.</summary>
    public int? Source { get; }

    /// <summary>The signals that are on the frame's page and arrived whole, in the DBC's order.</summary>
    public IReadOnlyList<SignalValue> Signals { get; }

    /// <summary>A signal by its name.</summary>
    /// <exception cref="KeyNotFoundException">This frame does not hold it.</exception>
    public SignalValue this[string name] =>
        Find(name) ?? throw new KeyNotFoundException($"This frame of {Message.Name} holds no signal '{name}'.");

    /// <summary>A signal by its name; null if this frame does not hold it.</summary>
    public SignalValue? Find(string name) => Signals.FirstOrDefault(value => value.Name == name);

    /// <summary>Gives the message's name and every value.</summary>
    public override string ToString() => $"{Message.Name}: {string.Join(", ", Signals)}";
}
