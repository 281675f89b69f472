using System.Text;

namespace DbcGate.Dbc.Syntax;

/// <summary><c>BU_: Pump Panel</c></summary>
internal sealed record NodesStatement(IReadOnlyList<(string Name, SourcePosition Position)> Nodes) : Statement(Keyword.Nodes)
{
    public static NodesStatement Read(Scanner scanner)
    {
        scanner.TakeOnLine(':');
        var nodes = new List<(string, SourcePosition)>();
        do
        {
            while (scanner.NameOnLine() is { } name)
            {
                scanner.CountNode();
                nodes.Add((name, scanner.PositionAt(scanner.Offset - name.Length)));
                scanner.TakeOnLine(',');
            }
        }
        while (scanner.ContinuesWithWords(word => Names.IsValid(word) && Keywords.Of(word) == Keyword.Unknown, pastEmptyLines: false));

        scanner.EndOfLine();
        return new NodesStatement(nodes);
    }

    public override void Write(StringBuilder text) => text.Append("BU_:").AppendJoin("", Nodes.Select(node => $" {node.Name}"));
}
