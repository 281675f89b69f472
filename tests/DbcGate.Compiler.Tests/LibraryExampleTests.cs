using System.Text.RegularExpressions;

namespace DbcGate.Compiler.Tests;

public partial class LibraryExampleTests
{
    [Theory]
    [InlineData("README.md")]
    [InlineData("docs/encode.md")]
    public void The_example_compiles_and_prints_what_its_comments_say(string page)
    {
        var path = Path.Combine(Places.Root, page);
        var example = Assert.Single(Example()
            .Matches(File.ReadAllText(path).ReplaceLineEndings("\n")), match => match.Value.Contains("FrameCodec")).Groups[1].Value;

        var printed = Roslyn.Run(example.Replace("\"dbc/", $"\"{Places.Root.Replace('\\', '/')}/dbc/"));

        Assert.NotEmpty(printed);
        Assert.Equal(Promise().Matches(example).Select(match => match.Groups[1].Value), printed);
    }

    [Fact]
    public void Every_example_of_the_library_page_prints_what_its_comments_say()
    {
        var page = File.ReadAllText(Path.Combine(Places.Root, "docs", "library.md")).ReplaceLineEndings("\n");
        var examples = Example().Matches(page).Select(match => match.Groups[1].Value).ToList();

        Assert.NotEmpty(examples);
        Assert.All(examples, example => Assert.Equal(
            Promise().Matches(example).Select(match => match.Groups[1].Value),
            Roslyn.Run(example.Replace("\"dbc/", $"\"{Places.Root.Replace('\\', '/')}/dbc/"))));
    }

    [GeneratedRegex("```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Example();

    [GeneratedRegex(@"Console\.WriteLine.*; +// (.*)")]
    private static partial Regex Promise();
}
