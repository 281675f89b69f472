using DbcGate.Codec;

namespace DbcGate.Cli.Tests;

public sealed class CompileTests : IDisposable
{
    private readonly Scratch _scratch = new();

    private string Output => _scratch.PathOf("out");

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task The_same_input_gives_the_same_files_wherever_it_lies()
    {
        var copy = _scratch.Write("ev.dbc", File.ReadAllText(Places.Sample("ev.dbc")).ReplaceLineEndings("\r\n"));

        await Tool.Run("compile", Places.Sample("ev.dbc"), "-o", Output);
        await Tool.Run("compile", copy, "-o", _scratch.PathOf("again"));

        Assert.Equal(["GatewayTable.cs", "ev.table"], Files());
        Assert.All(Files(), name =>
            Assert.Equal(File.ReadAllBytes(Path.Combine(Output, name)), File.ReadAllBytes(_scratch.PathOf("again/" + name))));
        Assert.Equal(8, Table.Load(File.ReadAllBytes(Path.Combine(Output, "ev.table"))).MessageCount);
    }

    [Theory]
    [InlineData("ev.toml", "fits esp32")]
    [InlineData("ev-esp32.toml", "Filters")]
    [InlineData("ev-esp32-s3.toml", "Filters")]
    [InlineData("ev-t-2can-fd.toml", "MCP2518FD at 40 MHz")]
    [InlineData("ev-stm32.toml", "Board: stm32f769i-discovery")]
    public async Task Each_sample_compiles_cleanly_and_shows_its_budget(string name, string expected)
    {
        var run = await Tool.Run("compile", Places.Sample(name), "-o", Output);

        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        Assert.Contains("Table: 7 messages, 44 signals", run.Out);
        Assert.Contains($"Flash: {new FileInfo(Directory.GetFiles(Output, "*.table").Single()).Length} bytes", run.Out.Replace(",", ""));
        Assert.Contains("RAM (estimate): ", run.Out);
        Assert.Contains("(estimate from cycle times): 124 on the bus, 124 reach the device, 124 of chosen messages", run.Out);
        Assert.Contains(expected, run.Out);
    }

    [Fact]
    public async Task A_recording_gives_the_rates_and_the_filters_lower_them()
    {
        var gateway = Gateway(Messages(3), "esp32", "[[message]]\nname = 'M1'");
        var frames = Enumerable.Range(0, 201).Select(i => $"({5 + (i / 100)}.{i % 100:00}0000) can0 00{(i % 4 == 1 ? 1 : 2)}#00\n");

        // The last frame comes after a night's parking, which must not count as time.
        var run = await Tool.Run(
            "compile", gateway, "-o", Output, "--replay", _scratch.Write("a.log", string.Concat(frames) + "(90000.0) can0 7FF#\n"));

        Assert.Contains(
            "(counted in 2 s of the recording): 101 on the bus, 25 reach the device (25 in the busiest second), 25 of chosen messages",
            run.Out);
        Assert.Contains("Records a second (estimate): at most 10,", run.Out);
    }

    // A packet is 2 bytes of header, 12 of topic and 61 of JSON, and counters and pings take about 5 MB.
    [Theory]
    [InlineData("", "at most 20, if the values never stop changing\nData a day (estimate): at most 135 MB over MQTT,")]
    [InlineData("[publish]\nmax_per_second = 5", "20 without max_per_second\nData a day (estimate): at most 38 MB over MQTT,")]
    [InlineData("[publish]\nstats_s = 0\nsignal_topics = true", "at most 163 MB over MQTT,")]
    [InlineData("[udp]\ntarget = '127.0.0.1:9'", "at most 107 MB over UDP,")]
    [InlineData("[udp]\ntarget = '127.0.0.1:9'\nraw = true", "at most 104 MB over UDP,")]
    public async Task The_data_a_day_follows_the_rates_the_limit_and_the_output(string sections, string part)
    {
        _scratch.Write("two.dbc", "BU_: A\n"
            + string.Concat(Enumerable.Range(1, 2).Select(id => $"BO_ {id} M{id}: 1 A\n SG_ S : 0|8@1+ (1,0) [0|0] \"\" A\n"))
            + "BA_DEF_ BO_ \"GenMsgCycleTime\" INT 0 0;\nBA_DEF_DEF_ \"GenMsgCycleTime\" 10;\n");

        var run = await Tool.Run("compile", _scratch.Write("two.toml", $"dbc = 'two.dbc'\n{sections}\n"), "-o", Output);

        Assert.Contains(part, run.Out);
    }

    [Theory]
    [InlineData("max_per_second = 0", 1, "(3,18): error")]
    [InlineData("max_per_second = 1001", 1, "1000")]
    [InlineData("max_per_second = 5\nevery_frame = true", 1, "remove one of the two")]
    [InlineData("max_per_second = 1000\nsignal_topics = true\nevery_frame = false", 0, "counts only records")]
    public async Task A_limit_that_cannot_hold_is_reported(string keys, int exitCode, string part)
    {
        var run = await Tool.Run(
            "compile", _scratch.Write("car.toml", $"dbc = '{Places.Sample("ev.dbc")}'\n[publish]\n{keys}\n"), "-o", Output);

        Assert.Equal(exitCode, run.ExitCode);
        Assert.Contains(part, Assert.Single(run.ErrorLines));
    }

    [Fact]
    public async Task Without_cycle_times_no_rate_is_made_up()
    {
        var run = await Tool.Run("compile", Places.Sample("obd2.dbc"), "-o", Output);

        Assert.Contains("Frames a second: unknown", run.Out);
    }

    [Fact]
    public async Task What_cannot_fit_the_board_is_refused_and_the_costliest_are_named()
    {
        var giant = "BO_ 2000 Giant: 8 X\n"
            + string.Concat(Enumerable.Range(0, 64).Select(bit => $" SG_ Bit{bit} : {bit}|1@1+ (1,0) [0|0] \"\" X\n"));

        var run = await Tool.Run("compile", Gateway(Messages(1000) + giant, "esp32-c3"), "-o", Output);

        Assert.Equal(1, run.ExitCode);
        Assert.Matches(@"error DBC230: .* esp32-c3 has about 54 KB; .* costliest are Giant \(", Assert.Single(run.ErrorLines));
        Assert.False(Directory.Exists(Output));
    }

    // On the simulated board the image of ev.dbc did not run in 47 KB, nor with updates in 57 KB.
    [Theory]
    [InlineData(47, "", 1)]
    [InlineData(54, "", 0)]
    [InlineData(57, "[update]\nenabled = true", 1)]
    [InlineData(63, "[update]\nenabled = true", 0)]
    public async Task A_small_table_leaves_room_for_a_runtime_that_is_online(int heapKb, string sections, int exitCode)
    {
        var toml = $"dbc = '{Places.Sample("ev.dbc")}'\n[board]\nname = 'esp32'\nheap_kb = {heapKb}\n[can]\ncontroller = 'mcp2518fd'\n"
            + $"clock_hz = 40_000_000\n[mqtt]\nbroker = 'broker.example'\n{sections}\n";

        var run = await Tool.Run("compile", _scratch.Write("car.toml", toml), "-o", Output);

        Assert.Equal(exitCode, run.ExitCode);
        Assert.Equal(exitCode == 1, run.Error.Contains("error DBC230"));
    }

    [Fact]
    public async Task A_message_whose_text_passes_the_limit_is_refused_by_name()
    {
        // Each of these characters takes six bytes in JSON.
        var pages = Enumerable.Range(0, 1000);
        _scratch.Write("big.dbc", "VERSION \"\"\nBU_: A\nBO_ 1 Giant: 8 A\n SG_ P M : 0|16@1+ (1,0) [0|0] \"\" A\n"
            + string.Concat(pages.Select(i => $" SG_ S{i} m{i} : 16|8@1+ (1,0) [0|0] \"\" A\n"))
            + string.Concat(pages.Select(i => $"VAL_ 1 S{i} 1 \"{new string('\u0001', 1500)}\";\n")));

        var run = await Tool.Run("compile", _scratch.Write("big.toml", "dbc = 'big.dbc'\npublish.labels = true\n"), "-o", Output);

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("dbcgate: error: The text of message Giant would take over 8 MB.", run.Error);
        Assert.False(Directory.Exists(Output));
    }

    [Fact]
    public async Task A_large_table_is_split_and_a_small_one_takes_the_parts_away()
    {
        var run = await Tool.Run("compile", _scratch.Write("a.dbc", Messages(1500)), "-o", Output);

        Assert.Contains("warning DBC234", Assert.Single(run.ErrorLines));
        Assert.Equal(["GatewayTable.Part1.cs", "GatewayTable.Part2.cs", "GatewayTable.cs", "a.table"], Files());

        await Tool.Run("compile", _scratch.Write("a.dbc", Messages(1)), "-o", Output + "/");

        Assert.Equal(["GatewayTable.cs", "a.table"], Files());
    }

    [Theory]
    [InlineData("compile", "GatewayTable.cs")]
    [InlineData("generate", "CanMessages.cs")]
    public async Task A_file_of_the_users_own_is_not_replaced(string command, string name)
    {
        var own = _scratch.Write(name, "class Mine { }");

        var run = await Tool.Run(command, Places.Sample("ev.dbc"), "-o", _scratch.Folder);

        Assert.Equal((1, "class Mine { }"), (run.ExitCode, File.ReadAllText(own)));
    }

    [Fact]
    public async Task Generate_writes_only_what_is_chosen()
    {
        var run = await Tool.Run("generate", Places.Sample("ev.toml"), "-o", Output, "--namespace", "My.Car");

        var code = File.ReadAllText(Path.Combine(Output, "CanMessages.cs"));
        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        Assert.Contains("namespace My.Car", code);
        Assert.Contains("public ushort SpeedRaw;", code);
        Assert.DoesNotContain("ClimateRequest", code);
        Assert.DoesNotContain("DriveCounter", code);
    }

    [Fact]
    public async Task Generate_warns_of_more_than_an_assembly_holds() =>
        Assert.Contains("warning DBC361", (await Tool.Run("generate", _scratch.Write("a.dbc", Messages(600)), "-o", Output)).Error);

    [Theory]
    [InlineData("--namespace", "My.class")]
    [InlineData("--namespace", "A { } namespace B")]
    [InlineData("--range", "Drive=0x100")]
    [InlineData("--range", "Drive=0x101-0x100")]
    public async Task A_malformed_option_is_bad_usage(string option, string value) =>
        Assert.Equal(2, (await Tool.Run("generate", Places.Sample("ev.dbc"), "-o", Output, option, value)).ExitCode);

    private static string Messages(int count) =>
        string.Concat(Enumerable.Range(0, count)
            .Select(id => $"BO_ {id} M{id}: 8 X\n SG_ ASignalWithQuiteALongName{id} : 0|8@1+ (1,0) [0|0] \"\" X\n"));

    private string[] Files() => [.. Directory.GetFiles(Output).Select(Path.GetFileName).Order(StringComparer.Ordinal)];

    private string Gateway(string dbc, string board, string more = "")
    {
        _scratch.Write("a.dbc", dbc);
        return _scratch.Write("a.toml", $"dbc = 'a.dbc'\nboard.name = '{board}'\n"
            + $"can = {{ controller = 'mcp2518fd', clock_hz = 40_000_000, bit_rate = 500_000 }}\n{more}");
    }
}
