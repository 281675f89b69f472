namespace DbcGate.Compiler;

/// <summary>The diagnostic codes of gateway files and of <c>compile</c>.</summary>
internal static class GatewayCode
{
    public const string Syntax = "DBC200";
    public const string UnknownKey = "DBC201";
    public const string BadValue = "DBC202";
    public const string MissingKey = "DBC203";
    public const string LaterVersion = "DBC204";
    public const string Secret = "DBC205";
    public const string UnreadableFile = "DBC206";
    public const string GuessedEncoding = "DBC207";
    public const string UnknownName = "DBC210";
    public const string Unusable = "DBC211";
    public const string NothingChosen = "DBC212";
    public const string NoEffect = "DBC213";
    public const string TooLarge = "DBC230";
    public const string TightFit = "DBC231";
    public const string NoRate = "DBC232";
    public const string NotOurs = "DBC233";
    public const string Split = "DBC234";
}
