namespace DbcGate.Gateway.Transmit;

/// <summary>Why a command is not sent: a fixed word for programs, and a sentence for people. Neither repeats the command's text.</summary>
internal sealed class Objection(string error, string reason)
{
    public readonly string Error = error;
    public readonly string Reason = reason;
}
