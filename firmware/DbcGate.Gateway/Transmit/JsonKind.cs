namespace DbcGate.Gateway.Transmit;

/// <summary>The kinds of JSON value that a command can hold.</summary>
internal enum JsonKind
{
    Number,
    Text,
    True,
    False,
    Null,
    Object,
}
