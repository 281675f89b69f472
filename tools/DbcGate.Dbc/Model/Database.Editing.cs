using DbcGate.Dbc.Syntax;

namespace DbcGate.Dbc;

public sealed partial class Database
{
    /// <summary>Creates an empty database with the usual attribute definitions.</summary>
    /// <param name="fd">Whether it is for CAN FD, which new messages then use.</param>
    public static Database Create(bool fd = false)
    {
        var database = new Database { NewSymbols = Keywords.UsualSymbols };
        foreach (var definition in UsualAttributes.All(fd))
        {
            database.Define(definition);
        }

        database.Attributes[UsualAttributes.BusType] = fd ? "CAN FD" : "CAN";
        return database;
    }

    /// <summary>Adds a node, and returns it.</summary>
    /// <exception cref="ArgumentException">The name is not valid, or is taken.</exception>
    public Node AddNode(string name)
    {
        Guard.Free(FindNode(Names.Checked(name)), name);
        NodeList.Add(new Node(this, name, default));
        return NodeList[^1];
    }

    /// <summary>Adds a message with no signals, and returns it.</summary>
    /// <param name="name">Its name.</param>
    /// <param name="id">Its identifier. One above 0x7FF is always extended.</param>
    /// <param name="length">Its length in bytes.</param>
    /// <param name="extended">Whether a smaller identifier is extended too.</param>
    /// <exception cref="ArgumentException">The name or the identifier is not valid, or is taken.</exception>
    /// <exception cref="InvalidOperationException">The database has 65,535 messages.</exception>
    public Message AddMessage(string name, uint id, int length = 8, bool extended = false)
    {
        Guard.Free(Names.Checked(name) == MessageStatement.HolderName ? name : MessageNamed(name), name);
        var message = new Message(this, Message.KeyOf(id, extended), name, 0, default) { Length = length };
        if (FindMessage(id, extended) is { } taken)
        {
            throw new ArgumentException($"Message '{taken}' already has the identifier 0x{taken.IdText}.", nameof(id));
        }

        if (MessageList.Count == Limits.Messages)
        {
            throw new InvalidOperationException("A database has at most 65,535 messages.");
        }

        message.MatchFrameFormat();
        Index.Add(message);
        MessageList.Add(message);
        return message;
    }

    /// <summary>Adds an integer environment variable, and returns it.</summary>
    /// <exception cref="ArgumentException">The name is not valid, or is taken.</exception>
    public EnvironmentVariable AddEnvironmentVariable(string name)
    {
        Guard.Free(FindEnvironmentVariable(Names.Checked(name)), name);
        VariableList.Add(new EnvironmentVariable(this, name, default));
        return VariableList[^1];
    }

    /// <summary>Adds a value table, in place of any of the same name.</summary>
    /// <exception cref="ArgumentException">The name is not valid, or a raw value has two labels.</exception>
    public Database Define(ValueTable table)
    {
        ArgumentNullException.ThrowIfNull(table);
        ValueTablesByName[Names.Checked(table.Name)] = table with { Labels = Guard.Labels(table.Labels) };
        return this;
    }

    /// <summary>Defines an attribute, in place of any of the same name and target. Choices that are in use keep their names.</summary>
    /// <exception cref="ArgumentException">The default, or a value that is already given, does not suit the definition.</exception>
    public Database Define(AttributeDefinition definition)
    {
        ArgumentNullException.ThrowIfNull(definition);
        var (name, target) = (Guard.OneLine(definition.Name), Guard.Defined(definition.Target));
        definition = definition with
        {
            Type = Guard.Defined(definition.Type),
            Minimum = Guard.Number(definition.Minimum),
            Maximum = Guard.Number(definition.Maximum),
            Choices = [.. definition.Choices.Select(Guard.OneLine)],
        };
        definition = definition with { Default = definition.Default is { } value ? definition.Checked(value) : null };
        var given =
            AttributeSets(target).Where(set => set.Own(name) is not null).Select(set => (set, definition.Checked(set[name]!))).ToList();
        Definitions[(name, target)] = definition;
        foreach (var (set, suited) in given)
        {
            set.Put(set.Own(name)! with { Value = suited });
        }

        Changed();
        return this;
    }

    /// <summary>The relation of a node to a message, signal or environment variable. It is added if there is none yet.</summary>
    /// <exception cref="ArgumentException">One of them is of another database.</exception>
    public Relation Relate(Node node, DbcObject target)
    {
        ArgumentNullException.ThrowIfNull(node);
        ArgumentNullException.ThrowIfNull(target);
        if (node.Database != this || target.Database != this)
        {
            throw new ArgumentException("Both must belong to this database.", nameof(target));
        }

        return RelationsByPair.GetValueOrDefault((node, target)) ?? (RelationsByPair[(node, target)] = new Relation(node, target));
    }

    /// <summary>Removes a node, message, signal or environment variable, and every reference to it. False if it was not there.</summary>
    /// <exception cref="InvalidOperationException">It is a switch on which other signals depend.</exception>
    public bool Remove(DbcObject item)
    {
        var removed = item switch
        {
            Signal signal => signal.Database == this && signal.Message.Remove(signal),
            Node node => NodeList.Remove(node),
            EnvironmentVariable variable => VariableList.Remove(variable),
            Message message => MessageList.Remove(message) || message == IndependentSignals,
            _ => false,
        };
        IndependentSignals = item == IndependentSignals ? null : IndependentSignals;
        if (removed && item is Node && FindNode(item.Name) is null)
        {
            MapNodeNames(name => name == item.Name ? null : name);
        }

        RemoveRelations(relation => relation.Node == item || relation.Target == item || (relation.Target as Signal)?.Message == item);
        ForgetIndex();
        return removed;
    }

    /// <summary>Removes an attribute's definition and all its values. False if it was not there.</summary>
    public bool Remove(AttributeDefinition definition)
    {
        ArgumentNullException.ThrowIfNull(definition);
        foreach (var set in AttributeSets(definition.Target))
        {
            set[definition.Name] = null;
        }

        Changed();
        return Definitions.Remove((definition.Name, definition.Target));
    }

    /// <summary>Removes a value table. Signals keep their labels. False if it was not there.</summary>
    public bool Remove(ValueTable table) => table is not null && ValueTablesByName.Remove(table.Name);

    /// <summary>Sorts messages by identifier, signals by start bit, and nodes and environment variables by name.</summary>
    public Database Sort()
    {
        Reorder(NodeList, NodeList.OrderBy(node => node.Name, StringComparer.Ordinal));
        Reorder(VariableList, VariableList.OrderBy(variable => variable.Name, StringComparer.Ordinal));
        Reorder(MessageList, MessageList.OrderBy(message => message.Key));

        // A signal whose switch is in doubt could find one by being moved.
        foreach (var message in AllMessages.Where(message => message.Signals.All(signal => signal.Unresolved is null)))
        {
            Reorder(message.SignalList, message.Signals.OrderBy(signal => signal.StartBit));
        }

        ForgetIndex();
        return this;
    }

    internal IEnumerable<DbcObject> Objects() =>
        NodeList.Concat(AllMessages.SelectMany(message => message.Signals.Prepend<DbcObject>(message))).Concat(VariableList);

    internal IEnumerable<AttributeSet> AttributeSets() =>
        Objects().Select(item => item.OwnAttributes).OfType<AttributeSet>().Prepend(Attributes)
            .Concat(Relations.Select(relation => relation.Attributes));

    /// <summary>Changes every mention of a node; null drops it.</summary>
    internal void MapNodeNames(Func<string, string?> map)
    {
        foreach (var message in AllMessages)
        {
            message.SenderNames = Mapped(message.SenderNames);
            message.SignalList.ForEach(signal => signal.ReceiverNames = Mapped(signal.ReceiverNames));
        }

        VariableList.ForEach(variable => variable.NodeNames = Mapped(variable.NodeNames));

        IReadOnlyList<string> Mapped(IReadOnlyList<string> names) =>
            names.All(name => map(name) == name) ? names : [.. names.Select(map).OfType<string>().Distinct()];
    }

    internal void RemoveRelations(Func<Relation, bool> match)
    {
        foreach (var relation in Relations.Where(match).Reverse())
        {
            RelationsByPair.Remove((relation.Node, relation.Target));
        }
    }

    private IEnumerable<AttributeSet> AttributeSets(AttributeTarget target) => AttributeSets().Where(set => set.Target == target);

    private static void Reorder<T>(List<T> list, IEnumerable<T> order)
    {
        var sorted = order.ToList();
        list.Clear();
        list.AddRange(sorted);
    }
}
