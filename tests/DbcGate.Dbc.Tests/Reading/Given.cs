using DbcGate.Dbc.Reports;
using DbcGate.Dbc.Writing;

namespace DbcGate.Dbc.Tests;

/// <summary>Short ways to write a database in a test.</summary>
internal static class Given
{
    public const string Tank = "BO_ 291 Tank: 8 Pump\n SG_ Level : 0|8@1+ (1,0) [0|0] \"\" Panel\n";

    public static string EverythingPath { get; } = Places.Fixture("everything.dbc");

    /// <summary>A sound file with every kind of statement.</summary>
    public static string Everything { get; } = File.ReadAllText(EverythingPath);

    public static string Formatted(string text, bool sort = false) =>
        Formatter.Format(text, "dbc", sort, new Findings())?.ToString() ?? text;

    public static List<Change> Changes(Database before, Database after) => Comparison.Of(before, after);

    /// <summary>A signal's line, from what stands between <c>SG_</c> and the scaling.</summary>
    public static string Signal(string head) => $" SG_ {head} (1,0) [0|0] \"\" Panel\n";

    /// <summary>Message 1, <c>Report</c>, with these signals.</summary>
    public static string Report(params string[] signals) => "BO_ 1 Report: 8 Pump\n" + string.Concat(signals.Select(Signal));

    public static Database Case(string name) => Database.Load(Places.Fixture($"cases/{name}.dbc"));

    public static string Codes(this IEnumerable<Diagnostic> diagnostics) =>
        string.Join(' ', diagnostics.Select(diagnostic => diagnostic.Code));

    public static string Usable(this Message message) => string.Join(' ', message.Signals.Where(signal => signal.IsUsable));

    public static string[] CorpusFiles() => Directory.GetFiles(Places.Corpus("dbc"), "*.dbc", SearchOption.AllDirectories);

    public static string[] CaseFiles() => Directory.GetFiles(Places.Fixture("cases"), "*.dbc");
}
