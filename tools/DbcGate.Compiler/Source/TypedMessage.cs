using DbcGate.Dbc;
using DbcGate.Dbc.Coding;
using DbcGate.Dbc.Tables;

namespace DbcGate.Compiler.Source;

/// <summary>The names and pages of one generated class.</summary>
internal sealed class TypedMessage
{
    /// <summary>What every generated class has, its own or inherited.</summary>
    public static readonly string[] CommonMembers =
    [
        "FrameId", "LastFrameId", "FrameLength", "FrameIsExtended", "FrameIsFd", "CycleTimeMs", "Identifier", "ReceivedLength",
        "Decode", "Encode", "ToRaw", "TooLarge",
        "Equals", "Finalize", "GetHashCode", "GetType", "MemberwiseClone", "ReferenceEquals", "ToString",
    ];

    /// <summary>nanoCLR counts a class's methods in one byte, and a signal brings up to four. The rest go into base classes.</summary>
    private const int SignalsInClass = 60;

    private readonly Dictionary<Signal, TypedSignal> _typed = [];
    private readonly Dictionary<Signal, string> _pages = [];
    private readonly Dictionary<Signal, int> _neededBytes = [];

    public TypedMessage(MessagePlan plan, string name, IdRange? range, NameScope types)
    {
        Message = plan.Message;
        Name = name;
        Range = range;

        // Switches come before the signals that they select, also those switches that were not chosen.
        var groups = new MessageGroups(plan).Groups;
        var signals = groups.SelectMany(group => group).ToList();
        Classes = [.. Enumerable.Range(1, Math.Max(signals.Count - 1, 0) / SignalsInClass)
            .Select(part => types.Take($"{name}Part{part}")), name];

        // The DBC's own names go first, so that only derived ones give way in a clash.
        var names = new NameScope([.. CommonMembers, .. Classes]);
        var own = signals.ConvertAll(signal => names.Take(signal.Name));
        var switches = signals.SelectMany(signal => signal.Conditions).Select(condition => condition.Switch).ToHashSet();
        Signals = [.. signals.Zip(
            own, (signal, taken) => _typed[signal] = new TypedSignal(signal, taken, switches.Contains(signal), names))];
        foreach (var (index, group) in groups.Index().Skip(1))
        {
            var page = names.Take($"OnPage{index}");
            group.ForEach(signal => _pages[signal] = page);
        }

        foreach (var signal in Signals)
        {
            _neededBytes[signal.Signal] = signal.Signal.Conditions.Select(condition => _neededBytes[condition.Switch])
                .Append(signal.Bits.NeededBytes).Max();
        }
    }

    public Message Message { get; }

    public string Name { get; }

    public IdRange? Range { get; }

    /// <summary>The chain of classes, from the base to <see cref="Name"/>.</summary>
    public IReadOnlyList<string> Classes { get; }

    public IReadOnlyList<TypedSignal> Signals { get; }

    public uint FirstId => Range?.First ?? Message.Id;

    public uint LastId => Range?.Last ?? Message.Id;

    public IEnumerable<TypedSignal> SignalsOfClass(int index) => Signals.Skip(index * SignalsInClass).Take(SignalsInClass);

    /// <summary>The property that tells whether the switches select a signal; null for one that is not multiplexed.</summary>
    public string? PageOf(TypedSignal signal) => _pages.GetValueOrDefault(signal.Signal);

    /// <summary>How long a frame must be to hold a signal and all its switches.</summary>
    public int NeededBytes(TypedSignal signal) => _neededBytes[signal.Signal];

    /// <summary>The body of the property that <see cref="PageOf"/> names.</summary>
    public string PageTest(TypedSignal signal) => string.Join(" && ", signal.Signal.Conditions.Select(condition =>
    {
        var selector = _typed[condition.Switch];
        var tests = SignalBits.Reachable(condition)
            .Select(range => range.Low == range.High
                ? $"{selector.Number} == {range.Low}"
                : $"({selector.Number} >= {range.Low} && {selector.Number} <= {range.High})")
            .ToList();
        var test = tests.Count > 1 ? $"({string.Join(" || ", tests)})" : tests.FirstOrDefault("false");
        return PageOf(selector) is { } above ? $"this.{above} && {test}" : test;
    }));
}
