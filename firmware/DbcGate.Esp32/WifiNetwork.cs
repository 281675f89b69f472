using System.Device.Wifi;
using System.IO;
using System.Net.NetworkInformation;

namespace DbcGate.Firmware;

/// <summary>
/// Wi-Fi with the image's credentials, or else the stored ones. It does without WifiNetworkHelper, which writes
/// the credentials to flash on every attempt and does not tell why one failed.
/// </summary>
internal sealed class WifiNetwork() : Network(NetworkInterfaceType.Wireless80211)
{
    private WifiAdapter? _adapter;

    protected override string NoAddressAdvice => "it is on the Wi-Fi network, so check that network's DHCP server";

    protected override void Join()
    {
        string? ssid = Secret.Text(PayloadNames.WifiSsid);
        string? password = Secret.Text(PayloadNames.WifiPassword);
        if (ssid == null)
        {
            Wireless80211Configuration stored = Wireless80211Configuration.GetAllWireless80211Configurations()[Interface.SpecificConfigId];
            ssid = stored.Ssid;
            password = stored.Password;
        }

        if (string.IsNullOrEmpty(ssid))
        {
            throw new IOException("no Wi-Fi network is set; flash again with DBCGATE_WIFI_SSID and DBCGATE_WIFI_PASSWORD");
        }

        _adapter ??= WifiAdapter.FindAllAdapters()[0];
        WifiConnectionStatus status = _adapter.Connect(ssid, WifiReconnectionKind.Automatic, password ?? "").ConnectionStatus;
        if (status != WifiConnectionStatus.Success)
        {
            throw new IOException("the Wi-Fi network " + ssid + status switch
            {
                WifiConnectionStatus.InvalidCredential => " refuses the password, or its signal is too weak",
                WifiConnectionStatus.NetworkNotAvailable => " is out of reach; it must be on 2.4 GHz",
                _ => " does not answer",
            });
        }
    }
}
