using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using DbcGate.Codec;
using DbcGate.Dbc;
using DbcGate.Dbc.Tables;

namespace DbcGate.Compiler.Tests;

public sealed class GatewayInputTests : IDisposable
{
    private const string Dbc = """
        BO_ 1 Engine: 8 X
         SG_ Speed : 0|16@1+ (0.25,0) [0|0] "rpm" X
         SG_ Temp : 16|8@1+ (1,-40) [0|0] "" X
         SG_ Counter : 24|4@1+ (1,0) [0|0] "" X
        BO_ 2 BatteryA: 8 X
         SG_ Page M : 0|8@1+ (1,0) [0|0] "" X
         SG_ Cell1 m0 : 8|8@1+ (1,0) [0|0] "" X
         SG_ Cell2 m1 : 8|8@1+ (1,0) [0|0] "" X
         SG_ CellBroken : 16|99@1+ (1,0) [0|0] "" X
        BO_ 3 BatteryB: 8 X
         SG_ Counter : 0|8@1+ (1,0) [0|0] "" X
        """;

    private readonly Scratch _scratch = new();
    private readonly List<Diagnostic> _diagnostics = [];

    public GatewayInputTests() => _scratch.Write("car.dbc", Dbc);

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("", "Engine(Speed Temp Counter) BatteryA(Page Cell1 Cell2) BatteryB(Counter)")]
    [InlineData("{ name = 'Batt*', signals = ['Cell*'] }", "BatteryA(Cell1 Cell2)")]
    [InlineData("{ name = ['Battery?', 'Engine'], exclude = ['Counter', 'CellBroken'] }", "Engine(Speed Temp) BatteryA(Page Cell1 Cell2)")]
    [InlineData("{ name = 'BatteryA', exclude = true }", "Engine(Speed Temp Counter) BatteryB(Counter)")]
    [InlineData("{ name = 'Batt*' }, { name = '*A', exclude = true }", "BatteryB(Counter)")]
    [InlineData("{ name = '*' }, { name = '*', signals = 'Temp' }", "Engine(Temp) BatteryA(Page Cell1 Cell2) BatteryB(Counter)")]
    [InlineData("{ name = 'Engine', signals = 'Temp' }, { name = 'Engine', signals = 'Speed' }, { name = 'Engine' }", "Engine(Speed Temp)")]
    [InlineData("{ name = 'Engine', exclude = '*' }, { name = 'Engine', signals = 'Counter' }", "Engine(Counter)")]
    public void Entries_choose_in_order(string entries, string expected)
    {
        var plan = Load($"message = [{entries}]").Plan;

        Assert.Equal(expected, string.Join(
            ' ', plan.Messages.Select(one => $"{one.Message.Name}({string.Join(' ', one.Signals.Select(s => s.Signal.Name))})")));
    }

    [Fact]
    public void A_later_entry_changes_only_what_it_gives()
    {
        var messages = Load("""
            [publish]
            heartbeat_ms = 0
            [[message]]
            name = "*"
            interval_ms = 500
            deadband = 2
            [[message]]
            name = "Engine"
            event = true
            deadband = { "Sp*" = 0.1, Counter = 0 }
            """).Plan.Messages;

        Assert.Equal(
            [(500, 0, true), (500, 0, false), (500, 0, false)], messages.Select(one => (one.IntervalMs, one.HeartbeatMs, one.IsEvent)));
        Assert.Equal(["0.1", "2", "", "", "2", "2", "2"], messages.SelectMany(one => one.Signals).Select(one => one.Deadband.ToString()));
    }

    [Fact]
    public void Settings_reach_the_device()
    {
        var input = Load("""
            version = 1
            publish = { prefix = "flotte/ä/{device}", every_frame = true, stats_s = 0, labels = true }
            mqtt = { broker = "broker.example", tls = true, user = "car", keep_alive_s = 60 }
            udp = { target = "[::1]:9000", raw = false }
            """);
        var settings = Table.Load(TableWriter.Write(input.Plan)).Settings;

        Assert.True(input.Plan.Labels);
        Assert.Equal(
            ["flotte/ä/{device}", "broker.example", "car", "::1", null],
            new[] { SettingKey.Prefix, SettingKey.MqttHost, SettingKey.MqttUser, SettingKey.UdpHost, SettingKey.MqttClientId }.Select(
                settings.Text));
        Assert.Equal(
            [1, 0, 8883, 1, 60, 9000, -1],
            new[] { SettingKey.EveryFrame, SettingKey.StatsSeconds, SettingKey.MqttPort, SettingKey.MqttTls,
                SettingKey.MqttKeepAliveSeconds, SettingKey.UdpPort, SettingKey.UdpRaw }
                .Select(key => settings.Number(key, -1)));
    }

    [Theory]
    [InlineData("[[message]]\nname = 'Enigne'", "(3,8): error DBC210: the DBC has no message 'Enigne'; did you mean 'Engine'?")]
    [InlineData("[[message]]\nname = 'batt*'", "(3,8): error DBC210: the DBC has no message 'batt*'; did you mean 'BatteryA'?")]
    [InlineData("[[message]]\nname = 'Engine'\nsignals = ['Temp',\n 'Sped']",
        "(5,2): error DBC210: Engine has no signal 'Sped'; did you mean 'Speed'?")]
    [InlineData("[[message]]\nname = 'Engine'\ndeadband.Cell1 = 1", "DBC210: Engine has no signal 'Cell1'; it is in BatteryA")]
    [InlineData("[[message]]\nname = '*'\nexclude = ['Batt*']", "exclude = true")]
    [InlineData("[[message]]\nname = 'BatteryA'\nsignals = ['CellBroken']", "(4,12): error DBC211: signal 'CellBroken' cannot be used")]
    [InlineData("[[message]]\nname = 'Engine'\ndeadband = -1", "(4,12): error DBC202")]
    [InlineData("[[message]]\nname = 'Engine'\ninterval = 5",
        "(4,1): error DBC201: unknown key 'interval' in [message]; did you mean 'interval_ms'?")]
    [InlineData("[[message]]\nsignals = 'Temp'", "(2,3): error DBC203: 'name' is missing")]
    [InlineData("[[message]]\nname = '*'\nexclude = true", "DBC212")]
    [InlineData("[message]\nname = 'Engine'", "each headed [[message]]")]
    [InlineData("prefix = 'car'", "it belongs in [publish]")]
    [InlineData("[publish]\nprefix = 'car/#'", "(3,10): error DBC202: 'prefix' cannot hold + or #")]
    [InlineData("[mqtt]\nca_file = 'car.dbc'", "holds no readable certificate")]
    [InlineData("[mqtt]\nca_file = \"certs\\new.pem\"", "single quotes")]
    [InlineData("[udp]\ntarget = 'pc'", "needs a port")]
    [InlineData("version = 2\nnovelty = 1", "(2,11): error DBC204: this file has format version 2")]
    public void A_fault_gives_one_error_with_its_place(string text, string expected)
    {
        var error = Assert.Throws<InputException>(() => Load(text));

        Assert.Contains(expected, Assert.Single(error.Message.Split('\n')));
    }

    [Fact]
    public void All_errors_come_in_one_run_even_without_the_DBC()
    {
        var path = _scratch.Write(
            "g.toml", "dbc = 'gone.dbc'\n[mqtt]\nbroker = 'me:hunter2@host:1883'\npassword = 'hunter2'\n[udp]\nrwa = true");

        var error = Assert.Throws<InputException>(() => GatewayInput.Load(path, _diagnostics));

        Assert.Equal(
            [("DBC206", 1), ("DBC202", 3), ("DBC205", 4), ("DBC201", 6)], error.Diagnostics.Select(one => (one.Code, one.Position.Line)));
        Assert.DoesNotContain("hunter2", error.Message);
    }

    [Fact]
    public void A_fault_in_a_signal_that_nobody_names_is_only_reported()
    {
        Load("[[message]]\nname = 'BatteryA'");

        Assert.Contains(_diagnostics, one => one.Position.Line == 9 && one.Message.Contains("CellBroken"));
    }

    [Fact]
    public void Of_a_PEM_file_only_the_certificate_is_taken()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var certificate = new CertificateRequest("CN=Test", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UnixEpoch, DateTimeOffset.UnixEpoch.AddDays(1));
        _scratch.Write("ca.pem", $"{key.ExportPkcs8PrivateKeyPem()}\n{certificate.ExportCertificatePem()}".ReplaceLineEndings("\r\n"));

        var settings = Table.Load(TableWriter.Write(Load("[mqtt]\nca_file = 'ca.pem'").Plan)).Settings;

        Assert.Equal(certificate.ExportCertificatePem() + "\n", settings.Text(SettingKey.MqttCaCertificate));
        Assert.Equal(1, settings.Number(SettingKey.MqttTls, 0));
    }

    [Fact]
    public void A_file_saved_on_Windows_gives_the_same_table()
    {
        const string Text = "dbc = '.\\car.dbc'\r\n[publish]\r\nprefix = 'büro'\r\n";
        var expected = TableWriter.Write(Load("[publish]\nprefix = 'büro'").Plan);
        foreach (var encoding in new[] { Encoding.UTF8, Encoding.Unicode, Encoding.Latin1 })
        {
            File.WriteAllText(_scratch.PathOf("G.TOML"), Text, encoding);

            Assert.Equal(expected, TableWriter.Write(GatewayInput.Load(_scratch.PathOf("G.TOML"), _diagnostics).Plan));
            Assert.Equal(encoding.IsSingleByte, _diagnostics.Exists(one => one is { Code: "DBC207", Position.Line: 3 }));
        }
    }

    [Theory]
    [InlineData("host", "host:1883")]
    [InlineData(" 10.0.0.7:1 ", "10.0.0.7:1")]
    [InlineData("my_pc.local:65535", "my_pc.local:65535")]
    [InlineData("[fe80::1]", "[fe80::1]:1883")]
    [InlineData("", null)]
    [InlineData("1883", null)]
    [InlineData(":1883", null)]
    [InlineData("::1", null)]
    [InlineData("host:", null)]
    [InlineData("host:0", null)]
    [InlineData("host:65536", null)]
    [InlineData("10.0.7:1883", null)]
    [InlineData("10.0.0.256", null)]
    [InlineData("two words:1", null)]
    [InlineData("mqtt://host:1883", null)]
    public void An_address_is_a_host_and_a_port(string text, string? expected)
    {
        Assert.Equal(expected is not null, HostPort.TryParse(text, 1883, out var address, out _));
        Assert.Equal(expected, address?.ToString());
    }

    [Theory]
    [InlineData("car", true)]
    [InlineData("/a b/{device}/ü$", true)]
    [InlineData("", false)]
    [InlineData("a/+/b", false)]
    [InlineData("$SYS", false)]
    [InlineData("car/", false)]
    [InlineData("a\0b", false)]
    [InlineData("{id}", false)]
    public void A_prefix_must_be_able_to_start_a_topic(string prefix, bool isGood) =>
        Assert.Equal(isGood, TopicPrefix.Problem(prefix) is null);

    private GatewayInput Load(string text) => GatewayInput.Load(_scratch.Write("g.toml", "dbc = 'car.dbc'\n" + text), _diagnostics);
}
