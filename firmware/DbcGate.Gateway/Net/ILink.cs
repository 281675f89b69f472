namespace DbcGate.Gateway.Net;

/// <summary>A byte stream to the broker that never holds the gateway loop up for long.</summary>
internal interface ILink
{
    LinkState State { get; }

    /// <summary>Why the link last closed by itself, for the user.</summary>
    string Problem { get; }

    /// <summary>Starts to connect. Call it only while the link is closed.</summary>
    void Open();

    /// <summary>
    /// Sends the first <paramref name="count"/> bytes of <paramref name="data"/>, and returns how many of them have gone: 0 while the
    /// link is busy or not open. It may go on reading the others, so the next call must offer them again in the same place, with or
    /// without more behind them.
    /// </summary>
    int Send(byte[] data, int count);

    /// <summary>
    /// Copies bytes that have arrived into <paramref name="buffer"/> and returns their number. Without any, it returns 0 if the socket
    /// has been found empty since the last call, and otherwise -1.
    /// </summary>
    int Receive(byte[] buffer);

    /// <summary>Starts to close, after what <see cref="Send"/> has begun is sent or has failed.</summary>
    void Close();
}
