using System.Resources;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using DbcGate.Compiler.Firmware;
using DbcGate.Dbc;

namespace DbcGate.Compiler.Tests.Firmware;

public sealed class BoardSecretsTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Secrets_reach_the_payload_as_they_are()
    {
        var secrets = Read(true, "DBCGATE_WIFI_SSID=Büro \"5\"", "DBCGATE_WIFI_PASSWORD=$(a);%41\\ \n'", "DBCGATE_MQTT_PASSWORD= x ");

        var entries = Entries(secrets);

        Assert.Equal(("Büro \"5\"", "$(a);%41\\ \n'", " x ", ""),
            (entries["wifi-ssid"], entries["wifi-password"], entries["mqtt-password"], entries["mqtt-key"]));
        Assert.True(secrets.AreConfidential);
    }

    [Fact]
    public void A_board_without_WiFi_gets_no_WiFi_password()
    {
        var secrets = Read(false, "DBCGATE_WIFI_SSID=shop", "DBCGATE_WIFI_PASSWORD=long enough");

        Assert.All(Entries(secrets).Values, Assert.Empty);
        Assert.False(secrets.AreConfidential);
    }

    [Theory]
    [InlineData("DBCGATE_WIFI_PASSWORD", "DBCGATE_WIFI_SSID=shop", "DBCGATE_WIFI_PASSWORD=hunter2")]
    [InlineData("DBCGATE_WIFI_SSID", "DBCGATE_WIFI_PASSWORD=hunter2hunter2")]
    [InlineData("DBCGATE_WIFI_SSID", "DBCGATE_WIFI_SSID=ääääääääääääääää")]
    [InlineData("DBCGATE_DEVICE_ID", "DBCGATE_DEVICE_ID=van/#")]
    [InlineData("DBCGATE_MQTT_CERT", "DBCGATE_MQTT_KEY=hunter2.pem")]
    public void A_mistake_names_its_variable_and_no_secret(string variable, params string[] environment)
    {
        var refusal = Assert.Throws<InputException>(() => Read(true, environment));

        Assert.StartsWith($"{variable}: error: ", refusal.Message);
        Assert.DoesNotContain("hunter2", refusal.Message);
    }

    [Fact]
    public void One_file_may_hold_certificate_and_key_as_Windows_saves_it()
    {
        var (certificate, key) = Identity();
        File.WriteAllText(
            _scratch.PathOf("both.pem"), $"Bag Attributes\n{key}\nsubject=van\n{certificate}".ReplaceLineEndings("\r\n"), Encoding.Unicode);

        var entries = Entries(Read(false, $"DBCGATE_MQTT_CERT={_scratch.PathOf("both.pem")}"));

        Assert.Equal((certificate + "\n", key + "\n"), (entries["mqtt-certificate"], entries["mqtt-key"]));
    }

    [Fact]
    public void The_key_of_another_certificate_is_refused()
    {
        var certificate = _scratch.Write("van.crt", Identity().Certificate);
        var key = _scratch.Write("other.key", Identity().Key);

        var refusal = Assert.Throws<InputException>(() => Read(false, $"DBCGATE_MQTT_CERT={certificate}", $"DBCGATE_MQTT_KEY={key}"));

        Assert.StartsWith("DBCGATE_MQTT_KEY: error: ", refusal.Message);
    }

    [Theory]
    [InlineData("DBCGATE_MQTT_CERT")]
    [InlineData("DBCGATE_MQTT_KEY")]
    public void PEM_text_in_place_of_a_path_is_not_echoed(string variable)
    {
        var (certificate, key) = Identity();

        var refusal = Assert.Throws<InputException>(() =>
            Read(false, $"DBCGATE_MQTT_CERT={_scratch.Write("van.crt", certificate)}", $"{variable}={key}"));

        Assert.StartsWith($"{variable}: error: ", refusal.Message);
        Assert.DoesNotContain(key.Split('\n')[1], refusal.Message);
    }

    private static BoardSecrets Read(bool hasWifi, params string[] environment) => new(
        name => environment.Select(line => line.Split('=', 2)).LastOrDefault(pair => pair[0] == name)?[1], hasWifi);

    private static (string Certificate, string Key) Identity()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var certificate = new CertificateRequest("CN=van", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UnixEpoch, DateTimeOffset.UnixEpoch.AddYears(60));
        return (certificate.ExportCertificatePem(), key.ExportPkcs8PrivateKeyPem());
    }

    private Dictionary<string, string> Entries(BoardSecrets secrets)
    {
        var payload = new PayloadWriter();
        secrets.AddTo(payload);
        payload.Save(_scratch.PathOf("payload.resources"));
        using var reader = new ResourceReader(_scratch.PathOf("payload.resources"));
        return reader.Cast<System.Collections.DictionaryEntry>()
            .ToDictionary(entry => (string)entry.Key, entry => Encoding.UTF8.GetString((byte[])entry.Value));
    }
}
