using System.Globalization;
using DbcGate.Dbc.Reading;
using DbcGate.Dbc.Syntax;

namespace DbcGate.Dbc;

/// <summary>
/// A CAN database: all that a DBC file says, with its references resolved. Any number of threads may read it while none changes it.
/// </summary>
public sealed partial class Database
{
    private readonly Lock reviewing = new();
    private volatile Review? review;
    private MessageIndex? index;

    internal Database() => Attributes = new AttributeSet(this, AttributeTarget.Network);

    /// <summary>The text of the <c>VERSION</c> statement.</summary>
    public string Version { get; set => field = Guard.OneLine(value); } = "";

    /// <summary>The keywords listed under <c>NS_</c>.</summary>
    public IReadOnlyList<string> NewSymbols { get; internal set; } = [];

    /// <summary>The numbers of the <c>BS_</c> statement, if it has any.</summary>
    public BitTiming? BitTiming { get; internal set; }

    /// <summary>
    /// Bits a second, from the attribute <c>Baudrate</c>, else from <c>BS_</c>, else the attribute's default; null if none says.
    /// </summary>
    public int? BitRate
    {
        get => RateOf(Attributes.Own(UsualAttributes.BitRate)?.Value)
            ?? (BitTiming is { BitRate: > 0 } ? BitTiming.BitRate : RateOf(Attributes[UsualAttributes.BitRate]));
        set
        {
            UsualAttributes.Set(
                this, Attributes, UsualAttributes.BitRate, value is { } rate ? (AttributeValue)Guard.Within(rate, 1, int.MaxValue) : null);
            BitTiming = BitTiming?.BitRate == value ? BitTiming : null;
        }
    }

    /// <summary>The comment on the whole network. Several in a file are joined by line feeds.</summary>
    public string? Comment { get; set; }

    /// <summary>The attributes of the whole network.</summary>
    public AttributeSet Attributes { get; }

    /// <summary>The declared nodes.</summary>
    public IReadOnlyList<Node> Nodes => NodeList;

    /// <summary>The messages in the file's order, usable or not.</summary>
    public IReadOnlyList<Message> Messages => MessageList;

    /// <summary>The holder of the signals that belong to no message, if there is one. It is not among <see cref="Messages"/>.</summary>
    public Message? IndependentSignals { get; internal set; }

    /// <summary>The named lists of labels (<c>VAL_TABLE_</c>).</summary>
    public IReadOnlyList<ValueTable> ValueTables => ValueTablesByName.Values;

    /// <summary>Labels for every signal of a name that has none of its own (<c>VAL_</c> with the identifier -1 or 0xFFFFFFFF).</summary>
    public IReadOnlyList<ValueTable> GlobalLabels => GlobalLabelsByName.Values;

    /// <summary>The environment variables.</summary>
    public IReadOnlyList<EnvironmentVariable> EnvironmentVariables => VariableList;

    /// <summary>The signal types.</summary>
    public IReadOnlyList<SignalType> SignalTypes => SignalTypesByName.Values;

    /// <summary>The definitions of attributes, with their defaults.</summary>
    public IReadOnlyList<AttributeDefinition> AttributeDefinitions => Definitions.Values;

    /// <summary>The pairs of a node and another object that have attributes.</summary>
    public IReadOnlyList<Relation> Relations => RelationsByPair.Values;

    /// <summary>The statements that have no place in the model.</summary>
    public IReadOnlyList<UnknownStatement> UnknownStatements =>
    [
        .. Kept.Concat(AllMessages.SelectMany(message => message.UnreadSignals))
            .OrderBy(statement => statement.Position.Line)
            .Select(statement => new UnknownStatement(statement.ToText().TrimStart(), statement.Position)),
    ];

    /// <summary>What was irregular in the file, and what cannot be decoded now, in the file's order.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics => Review().Diagnostics;

    internal List<Node> NodeList { get; } = [];

    internal List<Message> MessageList { get; } = [];

    internal List<EnvironmentVariable> VariableList { get; } = [];

    internal OrderedDictionary<string, ValueTable> ValueTablesByName { get; } = [];

    internal OrderedDictionary<string, ValueTable> GlobalLabelsByName { get; } = [];

    internal OrderedDictionary<string, SignalType> SignalTypesByName { get; } = [];

    internal OrderedDictionary<(string Name, AttributeTarget Target), AttributeDefinition> Definitions { get; } = [];

    internal OrderedDictionary<(Node Node, DbcObject Target), Relation> RelationsByPair { get; } = [];

    /// <summary>Statements that are unread, or that refer to nothing.</summary>
    internal List<Statement> Kept { get; } = [];

    internal SourceFile Source { get; init; } = new();

    internal IEnumerable<Message> AllMessages => IndependentSignals is null ? MessageList : MessageList.Append(IndependentSignals);

    private MessageIndex Index => index ??= new MessageIndex(MessageList);

    /// <summary>The message of this name, or of this identifier in hex.</summary>
    /// <exception cref="KeyNotFoundException">There is none.</exception>
    public Message this[string nameOrId] => FindMessage(nameOrId)
        ?? throw new KeyNotFoundException(
            $"There is no message '{nameOrId}'{Nearest.Hint(nameOrId, Messages.Select(message => message.Name))}");

    /// <summary>The first message of exactly this identifier, or null. One above 0x7FF is always extended.</summary>
    public Message? FindMessage(uint id, bool extended = false) =>
        Index.ByKey.GetValueOrDefault(extended || id > Message.MaxStandardId ? id | MessageStatement.ExtendedFlag : id);

    /// <summary>
    /// The message of this name or else of this identifier in hex, such as <c>1A0</c> or <c>0x18FEF100</c>; or null.
    /// Where a standard and an extended message share a number, eight digits mean the extended one.
    /// </summary>
    public Message? FindMessage(string nameOrId)
    {
        ArgumentNullException.ThrowIfNull(nameOrId);
        var digits = nameOrId is ['0', 'x' or 'X', .. var rest] ? rest : nameOrId;
        return MessageNamed(nameOrId) ?? (uint.TryParse(digits, NumberStyles.AllowHexSpecifier, null, out var id)
            ? FindMessage(id, digits.Length == 8) ?? FindMessage(id, digits.Length != 8)
            : null);
    }

    /// <summary>The node of this name, or null.</summary>
    public Node? FindNode(string name) => NodeList.Find(node => node.Name == name);

    /// <summary>The environment variable of this name, or null.</summary>
    public EnvironmentVariable? FindEnvironmentVariable(string name) => VariableList.Find(variable => variable.Name == name);

    /// <summary>The definition of this attribute for this kind of object, or null.</summary>
    public AttributeDefinition? FindAttributeDefinition(string name, AttributeTarget target) =>
        Definitions.GetValueOrDefault((name, target));

    internal Message? MessageNamed(string name) => Index.ByName.GetValueOrDefault(name);

    internal void Changed() => review = null;

    internal void ForgetIndex()
    {
        index = null;
        Changed();
    }

    /// <summary>Brings the faults of all messages and signals up to date.</summary>
    internal Review Review()
    {
        if (review is { } current)
        {
            return current;
        }

        lock (reviewing)
        {
            return review ??= new Review(this);
        }
    }

    private static int? RateOf(AttributeValue? value) =>
        (int?)(DbcNumber.TryParse(value?.Text, out var choice) ? choice : value?.Number)?.AsInteger(1, int.MaxValue);
}
