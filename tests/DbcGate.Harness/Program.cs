using DbcGate.Compiler.Firmware;
using DbcGate.Dbc;
using DbcGate.Harness;

// Progress and results go to standard output. Standard error holds only why the job failed, which nf.proj shows as its one error.
try
{
    return args switch
    {
        ["emulator"] => Report(await CaseResults.OnNanoClrAsync(Console.WriteLine)),
        ["desktop", .. var words] => Report(CaseResults.OnDesktop([.. CaseList.Names.Where(name => words.All(name.Contains))])),
        _ => Fail("Usage: DbcGate.Harness emulator | desktop [PART_OF_NAME]"),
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

static int Report(CaseResults results)
{
    foreach (var (name, message) in results.Failures)
    {
        Console.WriteLine($"FAILED {name}: {message}");
    }

    Console.WriteLine(results);
    return results.Succeeded ? 0 : Fail(results.Crash ?? results.ToString());
}

static int Fail(string why)
{
    Console.Error.WriteLine(why);
    return 1;
}
