namespace DbcGate.Dbc;

/// <summary>
/// The codes of what reading a DBC file can find. Users switch findings off by them, so none is ever given another meaning.
/// </summary>
internal static class Codes
{
    public const string CannotRead = "DBC001";
    public const string FileTooLarge = "DBC002";
    public const string CannotWrite = "DBC003";
    public const string NotDbc = "DBC004";
    public const string PastLimit = "DBC005";
    public const string NotFormatted = "DBC006";
    public const string NotCanonical = "DBC007";
    public const string NoSuchMessage = "DBC008";

    public const string Unreadable = "DBC010";
    public const string UnknownStatement = "DBC011";
    public const string MissingSemicolon = "DBC012";
    public const string IrregularSyntax = "DBC013";
    public const string SignalWithoutMessage = "DBC014";
    public const string AbsurdNumber = "DBC015";
    public const string GuessedEncoding = "DBC016";

    public const string InvalidName = "DBC020";
    public const string UnflaggedExtended = "DBC021";
    public const string IdentifierRange = "DBC022";
    public const string DuplicateIdentifier = "DBC023";
    public const string DuplicateMessageName = "DBC024";
    public const string DuplicateSignalName = "DBC025";
    public const string SignalLength = "DBC026";
    public const string BeyondMessage = "DBC027";
    public const string ByteOrderDialect = "DBC028";
    public const string ValueKind = "DBC029";

    public const string NoSwitch = "DBC030";
    public const string NearestSwitch = "DBC031";
    public const string IrregularMarker = "DBC032";
    public const string SwitchCircle = "DBC033";
    public const string SwitchDepth = "DBC034";
    public const string SwitchUnusable = "DBC035";

    public const string Dangling = "DBC040";
    public const string Repeated = "DBC041";
}
