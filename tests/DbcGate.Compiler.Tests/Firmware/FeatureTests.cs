using System.Text;
using System.Text.RegularExpressions;
using DbcGate.Codec;
using DbcGate.Compiler.Firmware;
using DbcGate.Dbc.Tables;
using DbcGate.Gateway.Update;
using Microsoft.CodeAnalysis;

namespace DbcGate.Compiler.Tests.Firmware;

public sealed class FeatureTests : IDisposable
{
    private const string Least = """
        board.name = 'esp32'
        can = { controller = 'mcp2518fd', clock_hz = 40_000_000, bit_rate = 500_000 }
        mqtt.broker = '192.0.2.1:1883'
        """;

    private const string BuiltIn = """
        board.name = 'nucleo-f767zi'
        can.bit_rate = 500_000
        udp.target = '192.0.2.1:9000'
        """;

    private const string Most = """
        board.name = 'nucleo-f767zi'
        can = { controller = 'mcp2515', clock_hz = 16_000_000, bit_rate = 500_000 }
        mqtt = { broker = 'broker.example:8883', tls = true }
        udp.target = '192.0.2.1:9000'
        transmit.messages = ['ClimateRequest']
        home_assistant = {}
        """;

    /// <summary>All that can be built as one assembly, which must stay within nanoCLR's limit on code.</summary>
    private const string MostInOne = """
        protocol = 'j1939'
        board.name = 'esp32'
        can = { controller = 'mcp2518fd', clock_hz = 40_000_000, bit_rate = 500_000 }
        mqtt = { broker = 'broker.example:8883', tls = true }
        udp.target = '192.0.2.1:9000'
        publish.max_per_second = 50
        j1939.faults = true
        poll = [{ source = 1, response = 'Charger' }]
        home_assistant = {}
        sleep = {}
        """;

    private const string Updated = Least + "\nupdate.enabled = true";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Every_path_of_a_feature_names_sources_and_every_symbol_a_feature()
    {
        Assert.All(Features.All.SelectMany(feature => feature.Paths),
            path => Assert.Contains(Sources(), file => file.StartsWith(path, StringComparison.Ordinal)));
        var symbols = Sources().SelectMany(file => Regex.Matches(Read(file), @"^#if.*", RegexOptions.Multiline))
            .SelectMany(line => Regex.Matches(line.Value, @"\bNO_\w+")).Select(symbol => symbol.Value);
        Assert.Empty(symbols.Except(Features.All.Select(feature => feature.Symbol)));
    }

    [Fact]
    public void An_image_that_takes_updates_has_every_part_that_an_allowed_setting_turns_on()
    {
        var plan = Load(Updated).Plan;
        var (flashed, least) = (Table.Load(TableWriter.Write(plan)), Load(Least).Plan);
        var allowed = Enumerable.Range(1, 255).Where(key => !CommandRule.Judges(key) && !PollRule.Judges(key))
            .Where(key => new UpdateRule(flashed.Settings).ObjectionTo(With(plan, key)) is null).ToList();

        Assert.Contains(SettingKey.RecordsPerSecond, allowed);
        Assert.Empty(allowed.SelectMany(key => Features.UnusedBy(flashed).Where(part => part.IsUsedBy(flashed.With(With(least, key))))));

        static Settings With(TablePlan plan, int key)
        {
            var settings = plan.Settings.Copy();
            settings.Set(key, 1);
            return settings.AsRead();
        }
    }

    [Theory]
    [InlineData(Least, "Mcp2518Fd", "Mcp2515 FrameQueue Encoder CommandGate Poller Announcer Resolver Reassembler ByteText")]
    [InlineData(Least, "GatewayLoop", "Updater Hmac Sleeper ISleepingBus")]
    [InlineData(Least + "\nsleep = {}", "Sleeper Mcp2518Fd", "Mcp2515 Updater")]
    [InlineData(Updated, "Updater Announcer Reassembler ByteText", "CommandRule PollRule Encoder")]
    [InlineData(Updated + "\ntransmit.messages = ['ClimateRequest']", "Updater CommandRule", "PollRule")]
    [InlineData(BuiltIn, "FrameQueue", "SpiController WifiJoiner")]
    [InlineData(Most, "Mcp2515 Encoder CommandGate Announcer TlsGuard", "Mcp2518Fd Poller")]
    [InlineData(Least + "\npoll = [{ request_id = 0x7E0, service = 3, response = 'Drive' }]", "IsoTpExchange", "J1939Exchange J1939Frames")]
    [InlineData(Least + "\nprotocol = 'j1939'\npoll = [{ source = 1, response = 'Charger' }]", "J1939Exchange", "Reassembler")]
    [InlineData(Least + "\nmessage = [{ name = 'Drive', transport = 'isotp' }]", "Reassembler", "ByteText OpenEnds")]
    [InlineData(Least + "\nj1939.faults = true", "Reassembler FaultText", "Poller Follower")]
    public void The_gateway_compiles_without_what_its_file_does_not_use(string toml, string present, string absent)
    {
        var unused = Features.UnusedBy(Table.Load(TableWriter.Write(Load(toml).Plan)));
        FirmwareKit.Unpack(_scratch.PathOf("kit"), unused);
        var sources = ((string[])["kit/shared", "kit/firmware/DbcGate.Gateway"])
            .SelectMany(folder => Directory.GetFiles(_scratch.PathOf(folder), "*.cs", SearchOption.AllDirectories));

        var gateway = Roslyn.ForFirmware(sources.Select(File.ReadAllText), unused.Select(feature => feature.Symbol));

        var cancellation = TestContext.Current.CancellationToken;
        Assert.Empty(gateway.GetDiagnostics(cancellation).Where(found => found.Severity == DiagnosticSeverity.Error).Take(5));
        Assert.All(present.Split(' '), name => Assert.True(gateway.ContainsSymbolsWithName(name, SymbolFilter.Type, cancellation), name));
        Assert.All(absent.Split(' '), name => Assert.False(gateway.ContainsSymbolsWithName(name, SymbolFilter.Type, cancellation), name));
    }

    [Theory]
    [InlineData(Least, "Mcp2518Fd WifiJoiner", "Mcp2515 FrameQueue Transmit TlsSocket Resolver UdpSocket System.IO.FileSystem")]
    [InlineData(Updated, "Updater FlashDrive System.IO.FileSystem", "Transmit StartDeepSleep")]
    [InlineData(Least + "\nsleep = {}", "Sleeper StartDeepSleep", "Updater System.IO.FileSystem")]
    [InlineData(BuiltIn, "FrameQueue UdpSocket", "Mcp2515 Mcp2518Fd WriteMessage System.Device.Spi WifiJoiner")]
    [InlineData(Most, "Mcp2515 Transmit TlsSocket Resolver Stm32SpiPort", "Mcp2518Fd FrameQueue nanoFramework.Device.Can")]
    [InlineData(MostInOne, "TlsSocket UdpSocket Limiter FaultText J1939Exchange Announcer Sleeper", "Updater Encoder")]
    public async Task An_image_holds_only_what_its_gateway_file_uses(string toml, string present, string absent)
    {
        var input = Load(toml);
        try
        {
            var image = new BoardImage(input, name => name == "DBCGATE_UPDATE_KEY" ? "a key for tests and nothing else" : null);
            await image.WriteAsync(_scratch.PathOf("car.bin"), TestContext.Current.CancellationToken);
        }
        catch (MissingToolException missing)
        {
            Assert.Skip(missing.Sentence);
        }

        // An assembly keeps each name that it defines or refers to between two zeros. Upstream's own are not of interest.
        var names = Encoding.Latin1.GetString(File.ReadAllBytes(_scratch.PathOf("car.bin"))).Split("NFMRK1")
            .Where(assembly => assembly.Contains("\0DbcGate.")).SelectMany(assembly => assembly.Split('\0')).ToHashSet();
        Assert.Empty(present.Split(' ').Except(names));
        Assert.Empty(absent.Split(' ').Intersect(names));
    }

    private static string Read(string file) => File.ReadAllText(Path.Combine(Places.Root, file));

    private static IEnumerable<string> Sources() => ((string[])["firmware", "shared"])
        .SelectMany(folder => Directory.GetFiles(Path.Combine(Places.Root, folder), "*.cs", SearchOption.AllDirectories))
        .Select(path => Path.GetRelativePath(Places.Root, path).Replace('\\', '/'));

    private GatewayInput Load(string toml) =>
        GatewayInput.Load(_scratch.Write("car.toml", $"dbc = '{Places.Sample("ev.dbc")}'\n{toml}\n"), []);
}
