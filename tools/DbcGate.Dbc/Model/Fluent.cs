namespace DbcGate.Dbc;

/// <summary>Sets properties in a chain: each method returns the object that it was called on.</summary>
public static class Fluent
{
    /// <summary>Sets <see cref="DbcObject.Name"/>, and renames every reference too.</summary>
    public static T WithName<T>(this T item, string name)
        where T : DbcObject => Then(item, () => item.Name = name);

    /// <summary>Sets <see cref="DbcObject.Comment"/>.</summary>
    public static T WithComment<T>(this T item, string? comment)
        where T : DbcObject => Then(item, () => item.Comment = comment);

    /// <summary>Sets one of the <see cref="DbcObject.Attributes"/>, which must be defined.</summary>
    public static T WithAttribute<T>(this T item, string name, AttributeValue? value)
        where T : DbcObject => Then(item, () => item.Attributes[name] = value);

    /// <summary>Sets <see cref="Database.BitRate"/>.</summary>
    public static Database WithBitRate(this Database database, int bitRate) => Then(database, () => database.BitRate = bitRate);

    /// <summary>Sets <see cref="Message.CycleTimeMs"/>.</summary>
    public static Message WithCycleTime(this Message message, int milliseconds) => Then(message, () => message.CycleTimeMs = milliseconds);

    /// <summary>Sets <see cref="Message.Senders"/>, and declares the nodes that are new.</summary>
    public static Message SentBy(this Message message, params string[] nodes) =>
        Then(message, () => Declare(message.Database, message.Senders = nodes));

    /// <summary>Sets <see cref="Signal.Receivers"/>, and declares the nodes that are new.</summary>
    public static Signal ReceivedBy(this Signal signal, params string[] nodes) =>
        Then(signal, () => Declare(signal.Database, signal.Receivers = nodes));

    /// <summary>Sets <see cref="Signal.IsSigned"/>.</summary>
    public static Signal AsSigned(this Signal signal) => Then(signal, () => signal.IsSigned = true);

    /// <summary>Makes a signal of 32 bits an IEEE single, and one of 64 bits a double.</summary>
    /// <exception cref="InvalidOperationException">It has another length.</exception>
    public static Signal AsFloat(this Signal signal) => Then(signal, () => (signal.ValueKind, signal.IsSigned) = signal.Length switch
    {
        32 => (SignalValueKind.Single, true),
        64 => (SignalValueKind.Double, true),
        _ => throw new InvalidOperationException($"A float has 32 or 64 bits, and '{signal}' has {signal.Length}."),
    });

    /// <summary>Sets <see cref="Signal.Factor"/> and <see cref="Signal.Offset"/>.</summary>
    public static Signal WithScale(this Signal signal, DbcNumber factor, DbcNumber offset = default) =>
        Then(signal, () => (signal.Factor, signal.Offset) = (factor, offset));

    /// <summary>Sets <see cref="Signal.Minimum"/> and <see cref="Signal.Maximum"/>.</summary>
    public static Signal WithRange(this Signal signal, DbcNumber minimum, DbcNumber maximum) =>
        Then(signal, () => (signal.Minimum, signal.Maximum) = (minimum, maximum));

    /// <summary>Sets <see cref="Signal.Unit"/>.</summary>
    public static Signal WithUnit(this Signal signal, string unit) => Then(signal, () => signal.Unit = unit);

    /// <summary>Sets <see cref="Signal.StartValue"/>, which is raw.</summary>
    public static Signal WithStartValue(this Signal signal, DbcNumber raw) => Then(signal, () => signal.StartValue = raw);

    /// <summary>Adds one of the <see cref="Signal.Labels"/>, in place of any for the same raw value.</summary>
    public static Signal WithLabel(this Signal signal, Int128 raw, string text) =>
        Then(signal, () => signal.Labels = [.. signal.Labels.Where(label => label.Raw != raw), new ValueLabel(raw, text)]);

    private static T Then<T>(T item, Action change)
    {
        ArgumentNullException.ThrowIfNull(item);
        change();
        return item;
    }

    private static void Declare(Database database, IReadOnlyList<string> nodes)
    {
        foreach (var name in nodes.Where(name => database.FindNode(name) is null))
        {
            database.AddNode(name);
        }
    }
}
