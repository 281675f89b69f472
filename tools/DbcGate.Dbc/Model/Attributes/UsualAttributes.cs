namespace DbcGate.Dbc;

/// <summary>The attributes that this library gives a meaning, defined as Vector's templates define them.</summary>
internal static class UsualAttributes
{
    public const string BitRate = "Baudrate";
    public const string BusType = "BusType";
    public const string Protocol = "ProtocolType";
    public const string FrameFormat = "VFrameFormat";
    public const string CycleTime = "GenMsgCycleTime";
    public const string StartValue = "GenSigStartValue";

    /// <summary>By their index, which is the value in files that define the attribute as a number.</summary>
    public static readonly string[] FrameFormats =
    [
        "StandardCAN", "ExtendedCAN", "reserved", "J1939PG", "reserved", "reserved", "reserved", "reserved", "reserved", "reserved",
        "reserved", "reserved", "reserved", "reserved", "StandardCAN_FD", "ExtendedCAN_FD",
    ];

    public static AttributeDefinition[] All(bool fd) =>
    [
        new(BusType, AttributeTarget.Network, AttributeType.String) { Default = "CAN" },
        new("DBName", AttributeTarget.Network, AttributeType.String) { Default = "" },
        new(Protocol, AttributeTarget.Network, AttributeType.String) { Default = "" },
        new(BitRate, AttributeTarget.Network, AttributeType.Integer) { Maximum = 1_000_000, Default = 0 },
        new(FrameFormat, AttributeTarget.Message, AttributeType.Enum) { Choices = FrameFormats, Default = FrameFormats[fd ? 14 : 0] },
        new(CycleTime, AttributeTarget.Message, AttributeType.Integer) { Maximum = 3_600_000, Default = 0 },
        new("GenMsgSendType", AttributeTarget.Message, AttributeType.Enum)
        {
            Choices = ["Cyclic", "IfActive", "NoMsgSendType"],
            Default = "NoMsgSendType",
        },
        new(StartValue, AttributeTarget.Signal, AttributeType.Float) { Default = 0 },
        .. fd
            ? [new("CANFD_BRS", AttributeTarget.Message, AttributeType.Enum) { Choices = ["0", "1"], Default = "1" }]
            : Array.Empty<AttributeDefinition>(),
    ];

    /// <summary>Sets one of them, and first defines it if the database has not.</summary>
    public static void Set(Database database, AttributeSet attributes, string name, AttributeValue? value)
    {
        if (value is not null && database.FindAttributeDefinition(name, attributes.Target) is null)
        {
            database.Define(All(fd: false).First(definition => definition.Name == name));
        }

        attributes[name] = value;
    }

    public static void SetFrameFormat(Message message, int index)
    {
        var name = FrameFormats[index];
        var definition = message.Database.FindAttributeDefinition(FrameFormat, AttributeTarget.Message);
        if (definition is { Type: AttributeType.Enum } && !definition.Choices.Contains(name))
        {
            message.Database.Define(definition with { Choices = [.. definition.Choices, name] });
        }

        var isNumber = definition is { Type: not (AttributeType.Enum or AttributeType.String) };
        Set(message.Database, message.Attributes, FrameFormat, isNumber ? (AttributeValue)index : name);
    }
}
