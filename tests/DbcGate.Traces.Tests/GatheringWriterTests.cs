using System.Text;
using DbcGate.Traces.Live;

namespace DbcGate.Traces.Tests;

public class GatheringWriterTests
{
    [Fact]
    public async Task What_gathers_during_a_write_goes_out_in_one_and_in_order()
    {
        using var line = new SlowLine();
        using var writer = new GatheringWriter(line);

        writer.Write("a"u8);
        await line.Started.Task;
        writer.Write("b"u8);
        writer.Write("c"u8);
        line.Outcome.SetResult();
        writer.Flush();

        Assert.Equal(["a", "bc"], line.Writes);
    }

    [Fact]
    public void A_failed_write_reaches_the_sender()
    {
        using var line = new SlowLine();
        using var writer = new GatheringWriter(line);

        writer.Write("a"u8);
        line.Outcome.SetException(new TimeoutException());

        Assert.Throws<TimeoutException>(writer.Flush);
        Assert.Throws<TimeoutException>(() => writer.Write("b"u8));
    }

    private sealed class SlowLine : MemoryStream
    {
        public TaskCompletionSource Started { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public TaskCompletionSource Outcome { get; } = new();

        public List<string> Writes { get; } = [];

        public override void Write(byte[] buffer, int offset, int count)
        {
            Started.TrySetResult();
            Outcome.Task.GetAwaiter().GetResult();
            Writes.Add(Encoding.ASCII.GetString(buffer, offset, count));
        }
    }
}
