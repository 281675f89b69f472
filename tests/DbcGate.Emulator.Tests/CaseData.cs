using DbcGate.Firmware;

namespace DbcGate.Cases;

/// <summary>On nanoCLR, what the methods of <c>HostData</c> returned when the tests were built.</summary>
internal static class CaseData
{
    public static byte[] Bytes(string name) => Payload.Bytes(name);
}
