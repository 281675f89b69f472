using DbcGate.Harness;

namespace DbcGate.Device.Tests;

public class CaseResultsTests
{
    private const string FirstPasses = "Test passed,DbcGate.Cases.ACases.First.0,120";

    [Theory]
    [InlineData("Test passed,DbcGate.Cases.ACases.Second.0,9", "2 passed, 0 failed", true)]
    [InlineData("Test failed,DbcGate.Cases.ACases.Second.0,expected 1, got 2", "1 passed, 1 failed", false)]
    [InlineData("Test skipped,DbcGate.Cases.ACases.Second.0,later", "1 passed, 1 failed", false)]
    [InlineData("the launcher never reaches the second case", "1 passed, 1 failed", false)]
    public void Only_a_case_seen_to_pass_passes(string line, string summary, bool succeeded)
    {
        var results = new CaseResults(["ACases.First", "ACases.Second"]);

        results.Read(FirstPasses, _ => { });
        results.Read(line, _ => { });

        Assert.Equal((summary, succeeded), (results.ToString(), results.Succeeded));
    }

    [Fact]
    public void No_cases_is_a_failure() => Assert.False(new CaseResults([]).Succeeded);

    [Fact]
    public void A_crash_after_the_last_case_is_a_failure()
    {
        var results = new CaseResults(["ACases.First"]) { Crash = "exit code 139" };

        results.Read(FirstPasses, _ => { });

        Assert.False(results.Succeeded);
    }
}
