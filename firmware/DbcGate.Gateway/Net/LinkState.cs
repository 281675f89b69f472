namespace DbcGate.Gateway.Net;

internal enum LinkState
{
    Closed,
    Opening,
    Open,
    Closing,
}
