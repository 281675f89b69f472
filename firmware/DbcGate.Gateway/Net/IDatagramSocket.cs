namespace DbcGate.Gateway.Net;

/// <summary>Sends UDP datagrams to one target.</summary>
internal interface IDatagramSocket
{
    /// <summary>Sends the first <paramref name="count"/> bytes without waiting; false if they did not leave. Never throws.</summary>
    bool Send(byte[] data, int count);
}
