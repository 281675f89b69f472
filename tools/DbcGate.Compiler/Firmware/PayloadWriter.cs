using System.Resources;
using DbcGate.Firmware;

namespace DbcGate.Compiler.Firmware;

/// <summary>Collects the data that a device program reads with <c>Payload.Bytes</c>.</summary>
internal sealed class PayloadWriter
{
    private readonly Dictionary<short, (string Name, byte[] Bytes)> _entries = [];

    public PayloadWriter Add(string name, byte[] bytes)
    {
        var id = PayloadId.Of(name);

        // The highest number ends the device's list of resources.
        if (id == short.MaxValue || !_entries.TryAdd(id, (name, bytes)))
        {
            throw new ArgumentException($"The resource number of '{name}' is taken; choose another name.", nameof(name));
        }

        return this;
    }

    public void Save(string path)
    {
        using var writer = new ResourceWriter(path);
        foreach (var (name, bytes) in _entries.Values)
        {
            writer.AddResource(name, bytes);
        }
    }
}
