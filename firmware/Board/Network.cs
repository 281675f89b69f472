using System.IO;
using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using System.Threading;

namespace DbcGate.Firmware;

/// <summary>A board's Wi-Fi or Ethernet. Its calls wait, so the gateway loop's thread never makes them.</summary>
internal abstract class Network(NetworkInterfaceType type)
{
    private const int AddressWaitMs = 15_000;
    private const int PollMs = 250;

    private readonly object _turn = new();
    private bool _hasJoined;

    /// <summary>The MAC address as 12 hexadecimal digits.</summary>
    public string MacAddress
    {
        get
        {
            string digits = "";
            foreach (byte part in Interface.PhysicalAddress)
            {
                digits += part.ToString("X2");
            }

            return digits.ToLower();
        }
    }

    /// <summary>What to check when the network gives no address.</summary>
    protected abstract string NoAddressAdvice { get; }

    /// <summary>A fresh reading: an interface object keeps the address that it was made with.</summary>
    protected NetworkInterface Interface
    {
        get
        {
            foreach (NetworkInterface candidate in NetworkInterface.GetAllNetworkInterfaces())
            {
                if (candidate.NetworkInterfaceType == type)
                {
                    return candidate;
                }
            }

            throw new IOException("this board's runtime lacks the network interface; flash the runtime again");
        }
    }

    private bool HasAddress => Interface.IPv4Address != "0.0.0.0";

    /// <summary>Brings the network up if it is down, and finds the host's address.</summary>
    public IPEndPoint Reach(string host, int port)
    {
        lock (_turn)
        {
            // An address at the start may come from a stored network that is not the image's.
            if (!_hasJoined || !HasAddress)
            {
                Join();
                _hasJoined = true;
            }

            for (int waitedMs = 0; !HasAddress; waitedMs += PollMs)
            {
                if (waitedMs >= AddressWaitMs)
                {
                    throw new IOException("the board has no IP address; " + NoAddressAdvice);
                }

                Thread.Sleep(PollMs);
            }
        }

        try
        {
            // The stack's resolver takes a numeric address too, and answers it without a query.
            return new IPEndPoint(Dns.GetHostEntry(host).AddressList[0], port);
        }
        catch (SocketException)
        {
            throw new IOException("the name " + host + " is not known to the network's DNS server");
        }
    }

    /// <summary>Starts the link, or throws an <see cref="IOException"/> that says why it cannot.</summary>
    protected abstract void Join();
}
