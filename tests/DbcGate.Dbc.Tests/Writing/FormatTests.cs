using System.Diagnostics;

namespace DbcGate.Dbc.Tests;

public class FormatTests
{
    [Fact]
    public void The_canonical_form_stays() => Assert.Equal(Given.Everything, Given.Formatted(Given.Everything));

    [Fact]
    public void Spelling_and_order_become_canonical_and_nothing_is_lost()
    {
        const string Untidy = """
            CM_ BO_ 2 "first"
            CM_   BO_ 2 "second" ;  // wins
            VENDOR_ 1  2  3;
            BO_ 2 B :8
              SG_ Y:8|8@1+(1.50,-0.0)[0|1E+002]"" P  Q
              SG_ Broken : 16|8 (1,0)
            BU_: Q
              P
            VAL_ 9 Nobody 1 "x";
            // the end
            """;

        Assert.Equal(
            """
            VERSION ""

            NS_ :

            BS_:

            BU_: Q P

            BO_ 2 B: 8 Vector__XXX
             SG_ Y : 8|8@1+ (1.5,0) [0|100] "" P,Q
             SG_ Broken : 16|8 (1,0)

            CM_ BO_ 2 "first";
            CM_ BO_ 2 "second"; // wins

            VENDOR_ 1  2  3;

            VAL_ 9 Nobody 1 "x" ;

            // the end

            """,
            Given.Formatted(Untidy));
    }

    [Fact]
    public void Sorting_spares_signals_whose_order_names_their_switch()
    {
        var text = Given.Tank + Given.Signal("Before : 63|1@1+") + Given.Signal("After : 9|1@1+")
            + Given.Report("P M : 16|8@1+", "Q m1M : 8|8@1+", "A m1 : 0|8@1+");

        Assert.Equal(["P Q A", "Level After Before"], Database.Parse(Given.Formatted(text, sort: true)).Messages.Select(Given.Usable));
    }

    [Fact]
    public void Every_irregular_file_means_the_same_when_formatted_or_saved() => Assert.All(Given.CaseFiles(), AssertRoundTrips);

    [Fact]
    public void Every_corpus_file_means_the_same_when_formatted_or_saved() => Assert.All(Given.CorpusFiles(), AssertRoundTrips);

    [Fact]
    public async Task Canmatrix_reads_the_same_signals_from_every_formatted_corpus_file()
    {
        const string Script = """
            import contextlib, io, logging, sys
            try:
                import canmatrix.formats
            except ImportError:
                sys.exit(77)
            logging.disable()
            def read(path):
                with contextlib.redirect_stdout(io.StringIO()):
                    frames = canmatrix.formats.loadp_flat(path).frames
                return [(f.name, f.arbitration_id.id, f.size, f.comment, [(s.name, s.start_bit, s.size, s.is_little_endian, s.is_signed,
                    s.is_float, s.factor, s.offset, s.min, s.max, s.unit, s.multiplex, s.values, s.comment)
                    for s in f.signals]) for f in frames]
            print("differ:", [old for old, new in zip(sys.argv[1::2], sys.argv[2::2]) if read(old) != read(new)])
            """;
        Assert.SkipUnless(File.Exists("/usr/bin/python3"), "Python is not installed.");
        using var scratch = new Scratch();
        var start =
            new ProcessStartInfo("/usr/bin/python3", ["-c", Script]) { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach (var (index, path) in Given.CorpusFiles().Index())
        {
            var (text, encoding) = TextEncoding.Decode(File.ReadAllBytes(path));
            File.WriteAllBytes(scratch.PathOf($"{index}.dbc"), encoding.GetBytes(Given.Formatted(text)));
            start.ArgumentList.Add(path);
            start.ArgumentList.Add(scratch.PathOf($"{index}.dbc"));
        }

        using var python = Process.Start(start);
        var printed = await Task.WhenAll(python.StandardOutput.ReadToEndAsync(), python.StandardError.ReadToEndAsync());
        await python.WaitForExitAsync();

        Assert.SkipWhen(python.ExitCode == 77, "python3-canmatrix is not installed.");
        Assert.True(printed[0].TrimEnd().EndsWith("differ: []", StringComparison.Ordinal), string.Concat(printed));
    }

    private static void AssertRoundTrips(string path)
    {
        var text = TextFile.Read(path);
        var database = Database.Parse(text);
        var sorted = Given.Formatted(text, sort: true);

        Assert.Equal(sorted, Given.Formatted(sorted, sort: true));
        Assert.All(
            [Given.Formatted(text), sorted, database.ToDbc()], written => Assert.Empty(Given.Changes(database, Database.Parse(written))));
    }
}
