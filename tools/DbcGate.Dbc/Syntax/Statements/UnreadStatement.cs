using System.Text;

namespace DbcGate.Dbc.Syntax;

/// <summary>A statement that is unknown or broken, kept as its text.</summary>
internal sealed record UnreadStatement(Keyword Keyword, string Text) : Statement(Keyword)
{
    /// <summary>What was reported about its syntax.</summary>
    public Diagnostic? Fault { get; init; }

    public Diagnostic Explain(SyntaxException failure, SourcePosition position)
    {
        var words = Printable.Excerpt(Text, 200).Split([' ', '\t', '\n', ':', ';'], 4, StringSplitOptions.RemoveEmptyEntries);
        var lost = Keyword switch
        {
            Keyword.Message => "the message and its signals are left out",
            Keyword.Signal => $"{Signal(1)} is left out",
            Keyword.ValueKind or Keyword.SwitchRanges when Obstacle.TargetOf(Text) is not null => $"{Signal(2)} is left out",
            _ => $"this {Printable.Excerpt(words[0], 16)} statement is skipped",
        };
        var grave =
            failure.Code == Codes.AbsurdNumber || Keyword is Keyword.Message or Keyword.Signal or Keyword.ValueKind or Keyword.SwitchRanges;
        return new Diagnostic(
            grave ? Severity.Error : Severity.Warning, failure.Code, $"{failure.Message}; {lost} until that is corrected", position);

        string Signal(int index) => index < words.Length ? $"signal '{Printable.Excerpt(words[index], 64)}'" : "the signal";
    }

    public override void Write(StringBuilder text) => text.Append(Keyword == Keyword.Signal ? " " : "").Append(Text);
}
