namespace DbcGate.Cli.Tests;

public class UsageTests
{
    [Fact]
    public async Task An_unknown_command_is_bad_usage()
    {
        var run = await Tool.Run("frobnicate");

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("--help", Assert.Single(run.ErrorLines));
    }

    [Fact]
    public async Task No_arguments_show_the_help()
    {
        var run = await Tool.Run();

        Assert.Equal(0, run.ExitCode);
        Assert.Contains("Usage:", run.Out);
    }
}
