using DbcGate.Compiler.Firmware;
using DbcGate.Dbc;
using DbcGate.Harness;
using DbcGate.Harness.Benchmark;

// Progress and results go to standard output. Standard error holds only why the job failed, which nf.proj shows as its one error.
try
{
    return args switch
    {
        ["image"] => await Finish(ImageJob.RunAsync()),
        ["benchmark"] => await Finish(BenchmarkJob.RunAsync()),
        ["emulator"] => Report(await CaseResults.OnNanoClrAsync(Console.WriteLine)),
        ["desktop", .. var words] => Report(CaseResults.OnDesktop([.. CaseList.Names.Where(name => words.All(name.Contains))])),
        ["tally"] => Tally(new TestTally(Checkout.PathOf("artifacts/test-results"))),
        _ => Fail("Usage: DbcGate.Harness image | benchmark | emulator | desktop [PART_OF_NAME] | tally"),
    };
}
catch (MissingToolException missing)
{
    return Fail(missing.Sentence);
}
catch (InputException failure)
{
    return Fail(failure.Message);
}

static async Task<int> Finish(Task job)
{
    await job;
    return 0;
}

static int Report(CaseResults results)
{
    foreach (var (name, message) in results.Failures)
    {
        Console.WriteLine($"FAILED {name}: {message}");
    }

    Console.WriteLine(results);
    return results.Succeeded ? 0 : Fail(results.Crash ?? results.ToString());
}

static int Tally(TestTally tally)
{
    Console.WriteLine(string.Join('\n', tally.Details.Append(tally.ToString())));
    return tally.Succeeded ? 0 : Fail(tally.ToString());
}

static int Fail(string why)
{
    Console.Error.WriteLine(why);
    return 1;
}
