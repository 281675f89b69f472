using System.Xml.Linq;

namespace DbcGate.Harness;

/// <summary>Adds up the result files of `dotnet test`, which prints one summary for each project and no reasons for skipping.</summary>
internal sealed class TestTally
{
    private static readonly XNamespace s_trx = "http://microsoft.com/schemas/VisualStudio/TeamTest/2010";

    private readonly ILookup<string, XElement> _byOutcome;

    public TestTally(string folder) => _byOutcome = (Directory.Exists(folder) ? Directory.GetFiles(folder, "*.trx") : [])
        .SelectMany(path => XDocument.Load(path).Descendants(s_trx + "UnitTestResult"))
        .ToLookup(result => (string)result.Attribute("outcome") switch { "Passed" => "passed", "NotExecuted" => "skipped", _ => "failed" });

    public bool Succeeded => _byOutcome["passed"].Any() && !_byOutcome["failed"].Any();

    public IEnumerable<string> Details => _byOutcome["skipped"]
        .CountBy(result => result.Descendants(s_trx + "Message").FirstOrDefault()?.Value ?? "no reason given")
        .Select(reason => $"{reason.Value} skipped: {reason.Key}")
        .Concat(_byOutcome["failed"].Select(result => $"FAILED {(string)result.Attribute("testName")}"));

    public override string ToString() =>
        $"{_byOutcome["passed"].Count()} passed, {_byOutcome["failed"].Count()} failed, {_byOutcome["skipped"].Count()} skipped";
}
