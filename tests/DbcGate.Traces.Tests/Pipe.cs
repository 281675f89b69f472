using System.IO.Pipes;
using System.Text;

namespace DbcGate.Traces.Tests;

/// <summary>Two connected ends, as a pipe or a serial line has them.</summary>
internal sealed class Pipe : IDisposable
{
    public Pipe()
    {
        var name = $"dbcgate-{Guid.NewGuid():N}"[..20];
        Near = new NamedPipeServerStream(name, PipeDirection.InOut, 1, PipeTransmissionMode.Byte, PipeOptions.Asynchronous, 65536, 65536);
        Far = new NamedPipeClientStream(".", name, PipeDirection.InOut, PipeOptions.Asynchronous);
        Far.Connect(60_000);
        Near.WaitForConnection();
    }

    public NamedPipeServerStream Near { get; }

    public NamedPipeClientStream Far { get; }

    public void Say(string text) => Far.Write(Encoding.ASCII.GetBytes(text));

    public void Dispose()
    {
        Near.Dispose();
        Far.Dispose();
    }
}
