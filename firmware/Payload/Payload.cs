using System.Resources;
using nanoFramework.Runtime.Native;

namespace DbcGate.Firmware;

/// <summary>
/// The data that the host put into this program, such as the table. It is a binary resource because array initialisers
/// are limited to 64 KB an assembly, and a program past that limit builds without an error and never starts.
/// </summary>
internal static class Payload
{
    private enum Id : short
    {
    }

    /// <summary>Copies an entry from flash to the heap.</summary>
    public static byte[] Bytes(string name)
    {
        var resources = new ResourceManager("Payload", typeof(Payload).Assembly);
        return (byte[])ResourceUtility.GetObject(resources, (Id)PayloadId.Of(name));
    }
}
