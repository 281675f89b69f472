using System.Text;

namespace DbcGate.Dbc.Syntax;

/// <summary><c>NS_ :</c> and, one to a line, the keywords that the file may use.</summary>
internal sealed record NewSymbolsStatement(IReadOnlyList<string> Symbols) : Statement(Keyword.NewSymbols)
{
    public static NewSymbolsStatement Read(Scanner scanner)
    {
        scanner.TakeOnLine(':');
        var symbols = new List<string>();
        do
        {
            while (scanner.PeekOnLine() != Scanner.End && scanner.WordAt(scanner.Offset).ToString() is var word && IsSymbol(scanner, word))
            {
                scanner.Count();
                symbols.Add(word);
                scanner.Offset += word.Length;
                scanner.TakeOnLine(',');
            }
        }
        while (scanner.ContinuesWithWords(word => IsSymbol(scanner, word), pastEmptyLines: true));

        scanner.EndOfLine();
        return new NewSymbolsStatement(symbols);
    }

    public override void Write(StringBuilder text) => text.Append("NS_ :").AppendJoin("", Symbols.Select(symbol => $"\n\t{symbol}"));

    // The words that begin the next statements end the list, unless they are set out as its items.
    private static bool IsSymbol(Scanner scanner, string word) =>
        Names.IsValid(word) && (word is not ("BS_" or "BU_" or "BO_" or "SG_" or "VERSION") || scanner.IsAloneAndIndented(word));
}
