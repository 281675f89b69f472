using System.Net.NetworkInformation;

namespace DbcGate.Firmware;

/// <summary>Ethernet, with DHCP or the fixed address of the stored configuration.</summary>
internal sealed class EthernetNetwork() : Network(NetworkInterfaceType.Ethernet)
{
    protected override string NoAddressAdvice => "check the Ethernet cable and the network's DHCP server";

    protected override void Join()
    {
        // The runtime starts the link and its DHCP client by itself when a cable is in.
    }
}
