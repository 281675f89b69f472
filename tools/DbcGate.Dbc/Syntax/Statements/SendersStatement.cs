using System.Text;

namespace DbcGate.Dbc.Syntax;

/// <summary><c>BO_TX_BU_ 291 : Pump,Panel;</c></summary>
internal sealed record SendersStatement(Target Target, IReadOnlyList<string> Senders) : TargetedStatement(Keyword.Senders, Target)
{
    public static SendersStatement Read(Scanner scanner)
    {
        var target = new Target(AttributeTarget.Message, scanner.MessageId());
        scanner.Take(':');
        var senders = scanner.Names(endsWithSemicolon: true);
        scanner.Semicolon();
        return new SendersStatement(target, senders);
    }

    public override void Write(StringBuilder text) => text.Append($"BO_TX_BU_ {Target.MessageId} : ").AppendNodes(Senders).Append(';');
}
