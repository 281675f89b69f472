using System.Text;
using DbcGate.Dbc.Syntax;

namespace DbcGate.Dbc.Writing;

/// <summary>Prints statements one to a line, with an empty line before each message and each new kind.</summary>
internal static class Printer
{
    public static string Print(List<Statement> statements, string? lastRemark, string lineEnd)
    {
        var text = new StringBuilder();
        Keyword? previous = null;
        foreach (var statement in statements)
        {
            var continues = statement.Keyword == Keyword.Signal
                ? previous is Keyword.Message or Keyword.Signal
                : statement.Keyword == previous && previous != Keyword.Message;
            text.Append(previous is null || continues ? "" : "\n");
            if (statement.Remarks?.Above is { } above)
            {
                text.Append(statement.Keyword == Keyword.Signal ? " " : "").Append(above).Append('\n');
            }

            statement.Write(text);
            text.Append(statement.Remarks?.Beside is { } beside ? $" {beside}\n" : "\n");
            previous = statement.Keyword;
        }

        // Text that was set in code can have any line ends.
        var printed = text.Append(lastRemark is null ? "" : $"\n{lastRemark}\n").ToString().Replace("\r\n", "\n").Replace('\r', '\n');
        return lineEnd == "\n" ? printed : printed.Replace("\n", lineEnd);
    }
}
