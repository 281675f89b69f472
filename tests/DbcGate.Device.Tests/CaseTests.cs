using DbcGate.Compiler.Firmware;
using DbcGate.Harness;

namespace DbcGate.Device.Tests;

/// <summary>Reports each case of tests/Cases twice, so that a machine without the emulator counts what it skips.</summary>
public class CaseTests
{
    private static readonly Lazy<Task<CaseResults>> s_onNanoClr = new(() => CaseResults.OnNanoClrAsync(_ => { }));

    public static TheoryData<string> Names => [.. CaseList.Names];

    [Theory]
    [MemberData(nameof(Names))]
    public void On_the_desktop(string name) => CaseList.RunOnDesktop(name);

    [Theory]
    [MemberData(nameof(Names))]
    public async Task On_nanoCLR(string name)
    {
        try
        {
            var results = await s_onNanoClr.Value;
            Assert.False(results.Failures.TryGetValue(name, out var failure), failure);
            Assert.Null(results.Crash);
        }
        catch (MissingToolException missing)
        {
            Assert.Skip(missing.Sentence);
        }
    }
}
