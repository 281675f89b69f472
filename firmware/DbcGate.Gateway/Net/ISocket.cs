namespace DbcGate.Gateway.Net;

/// <summary>
/// A blocking TCP or TLS connection to the broker, which can be opened again after it is closed. It runs on a thread of its own.
/// A failure is an exception whose message is fit to show to the user and holds no secret.
/// </summary>
internal interface ISocket
{
    /// <summary>Brings the network up if need be, connects and, for TLS, verifies the server.</summary>
    void Connect();

    /// <summary>Sends all of the first <paramref name="count"/> bytes, or throws after a timeout.</summary>
    void Send(byte[] data, int count);

    /// <summary>Returns at once with the number of bytes read: 0 if none are waiting, -1 if the peer has closed.</summary>
    int Receive(byte[] buffer);

    /// <summary>Never throws, and may be called when nothing is open.</summary>
    void Close();
}
