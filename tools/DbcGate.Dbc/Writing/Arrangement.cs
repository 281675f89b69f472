using DbcGate.Dbc.Syntax;

namespace DbcGate.Dbc.Writing;

/// <summary>Puts statements in the order of Vector's format. Statements whose order bears on their meaning keep it.</summary>
internal static class Arrangement
{
    public static List<Statement> Of(IEnumerable<Statement> statements, bool sort)
    {
        var blocks = Blocks(statements);
        Statement[] header = [new VersionStatement(""), new NewSymbolsStatement([]), new BitTimingStatement(null), new NodesStatement([])];
        blocks.AddRange([.. header.Where(part => !blocks.Exists(block => block[0].Keyword == part.Keyword))
            .Select(part => new List<Statement> { part })]);

        var ordered = blocks.OrderBy(block => block[0].Keyword == Keyword.Signal ? Keyword.Message : block[0].Keyword);
        return sort
            ? [.. ordered.ThenBy(block => SortKey.Of(block[0])).SelectMany(SortedWithin)]
            : [.. ordered.SelectMany(block => block)];
    }

    // A signal moves with its message, and a line that nobody understands with the statement above it.
    private static List<List<Statement>> Blocks(IEnumerable<Statement> statements)
    {
        List<List<Statement>> blocks = [];
        List<Statement>? message = null, last = null;
        foreach (var statement in statements)
        {
            var block = statement.Keyword switch
            {
                Keyword.Signal => message,
                Keyword.Unknown => last,
                _ => null,
            };
            if (block is null)
            {
                blocks.Add(block = new List<Statement>(1));
            }

            block.Add(statement);
            (last, message) = (block, statement.Keyword is Keyword.Message or Keyword.Signal ? block : message);
        }

        return blocks;
    }

    private static IEnumerable<Statement> SortedWithin(List<Statement> block) => block switch
    {
        [NodesStatement nodes, ..] =>
            [nodes with { Nodes = [.. nodes.Nodes.OrderBy(node => node.Name, StringComparer.Ordinal)] }, .. block.Skip(1)],
        [MessageStatement, ..] when CanSort(block[1..]) => block.OrderBy(statement => (statement as SignalStatement)?.StartBit ?? -1),
        _ => block,
    };

    // Under nested switches a signal belongs to the nearest one above it, and of two signals of one name the first is the one referred to.
    private static bool CanSort(List<Statement> lines)
    {
        var signals = lines.OfType<SignalStatement>().ToList();
        return signals.Count == lines.Count
            && !signals.Exists(signal => signal.Marker is { IsSwitch: true, Page: not null })
            && signals.DistinctBy(signal => signal.Name).Count() == signals.Count
            && !signals.Exists(signal => signal.Remarks?.Above?.Contains("BO_", StringComparison.Ordinal) == true);
    }
}
