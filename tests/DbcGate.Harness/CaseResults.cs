using System.Text.RegularExpressions;
using DbcGate.Cases;
using DbcGate.Compiler.Firmware;
using DbcGate.Dbc;

namespace DbcGate.Harness;

/// <summary>The outcome of one run of the cases. A case counts as failed until it is seen to pass, so a crash cannot hide one.</summary>
internal sealed partial class CaseResults(IEnumerable<string> names)
{
    private readonly Dictionary<string, string> _failures = names.ToDictionary(name => name, _ => "it did not run to its end");

    public int Passed { get; private set; }

    public IReadOnlyDictionary<string, string> Failures => _failures;

    /// <summary>How nanoCLR itself failed, or null.</summary>
    public string Crash { get; set; }

    public bool Succeeded => Passed > 0 && _failures.Count == 0 && Crash is null;

    public static async Task<CaseResults> OnNanoClrAsync(Action<string> onOtherLine)
    {
        var emulator = new Emulator();
        var payload = new PayloadWriter();
        foreach (var name in CaseData.Names)
        {
            payload.Add(name, CaseData.Bytes(name));
        }

        var project = Checkout.PathOf("tests/DbcGate.Emulator.Tests/DbcGate.Emulator.Tests.csproj");
        var program = await DeviceProgram.BuildAsync(project, payload, CancellationToken.None);
        var results = new CaseResults(CaseList.Names);
        try
        {
            await emulator.RunAsync(program, line => results.Read(line, onOtherLine), CancellationToken.None);
        }
        catch (InputException crash)
        {
            results.Crash = crash.Message;
        }

        return results;
    }

    public static CaseResults OnDesktop(IReadOnlyList<string> names)
    {
        var results = new CaseResults(names);
        foreach (var name in names)
        {
            try
            {
                CaseList.RunOnDesktop(name);
                results.Pass(name);
            }
            catch (Exception failure)
            {
                results._failures[name] = failure.ToString();
            }
        }

        return results;
    }

    /// <summary>Takes one line of the launcher's output.</summary>
    public void Read(string line, Action<string> onOtherLine)
    {
        var match = LauncherLine().Match(line);
        if (!match.Success)
        {
            onOtherLine(line);
        }
        else if (match.Groups["outcome"].Value == "passed")
        {
            Pass(match.Groups["name"].Value);
        }
        else
        {
            _failures[match.Groups["name"].Value] = match.Groups["message"].Value;
        }
    }

    public override string ToString() => $"{Passed} passed, {_failures.Count} failed";

    private void Pass(string name)
    {
        _failures.Remove(name);
        Passed++;
    }

    [GeneratedRegex(@"^Test (?<outcome>passed|failed|skipped),(\w+\.)*?(?<name>\w+\.\w+)\.\d+,(?<message>.*)$")]
    private static partial Regex LauncherLine();
}
