using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using DbcGate.Codec;
using DbcGate.Dbc;

namespace DbcGate.Cli.Running;

/// <summary>How to log in to a broker, from the gateway file and the environment. Not a record, so no ToString shows a secret.</summary>
internal sealed class BrokerLogin
{
    private const string UserVariable = "DBCGATE_MQTT_USER";
    private const string PasswordVariable = "DBCGATE_MQTT_PASSWORD";
    private const string CertificateVariable = "DBCGATE_MQTT_CERT";
    private const string KeyVariable = "DBCGATE_MQTT_KEY";

    private readonly X509Certificate2Collection _authorities = [];
    private readonly SslStreamCertificateContext? _identity;

    public BrokerLogin(Settings settings, Func<string, string?> environment)
    {
        string? Value(string variable) => environment(variable) is { Length: > 0 } value ? value : null;
        User = Value(UserVariable) ?? settings.Text(SettingKey.MqttUser);
        Password = Value(PasswordVariable);
        UsesTls = settings.Number(SettingKey.MqttTls, 0) != 0;
        if (Password is not null && User is null)
        {
            throw new InputException(
                $"{PasswordVariable}: error: MQTT has no password without a user; set {UserVariable}, or 'user' in [mqtt].");
        }

        _authorities.ImportFromPem(settings.Text(SettingKey.MqttCaCertificate));
        if (UsesTls && Value(CertificateVariable) is { } certificate)
        {
            _identity = ReadIdentity(certificate, Value(KeyVariable));
        }
    }

    public string? User { get; }

    public string? Password { get; }

    public bool UsesTls { get; }

    /// <summary>The server is always verified: by the private authority if there is one, else by the system's.</summary>
    public SslClientAuthenticationOptions TlsOptions(string host)
    {
        var options = new SslClientAuthenticationOptions { TargetHost = host, ClientCertificateContext = _identity };
        options.CertificateChainPolicy =
            new X509ChainPolicy { RevocationMode = X509RevocationMode.NoCheck, DisableCertificateDownloads = true };
        if (_authorities.Count > 0)
        {
            options.CertificateChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
            options.CertificateChainPolicy.CustomTrustStore.AddRange(_authorities);
        }

        return options;
    }

    private static SslStreamCertificateContext ReadIdentity(string certificatePath, string? keyPath)
    {
        var certificates = ReadPem(CertificateVariable, certificatePath);
        try
        {
            X509Certificate2Collection chain = [];
            chain.ImportFromPem(certificates);
            using var pair = X509Certificate2.CreateFromPem(certificates, keyPath is null ? certificates : ReadPem(KeyVariable, keyPath));

            // Windows cannot use a key that has only ever been in memory.
            return SslStreamCertificateContext.Create(
                X509CertificateLoader.LoadPkcs12(pair.Export(X509ContentType.Pkcs12), null), chain, offline: true);
        }
        catch (Exception failure) when (failure is CryptographicException or ArgumentException)
        {
            throw new InputException(
                $"{CertificateVariable}: error: it must name a PEM certificate, and {KeyVariable} its unencrypted PEM key.");
        }
    }

    // The value may be the key itself by mistake, so the message must not repeat it.
    private static string ReadPem(string variable, string path) => File.Exists(path)
        ? TextFile.Read(path)
        : throw new InputException($"{variable}: error: it must hold the path of a PEM file, and there is no such file.");
}
