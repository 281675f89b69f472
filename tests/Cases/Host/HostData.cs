namespace DbcGate.Cases;

/// <summary>
/// Data that only the host can make, such as tables. A case reads what a <c>public static byte[] Name()</c> of this class returns
/// with <c>CaseData.Bytes("Name")</c>. The files of this folder are not built for the device.
/// </summary>
internal static partial class HostData
{
    /// <summary>More than an assembly's array initialisers can hold.</summary>
    public static byte[] LargeEntry() => [.. Enumerable.Range(0, 70_000).Select(i => (byte)(i % 251))];

    public static byte[] EmptyEntry() => [];
}
