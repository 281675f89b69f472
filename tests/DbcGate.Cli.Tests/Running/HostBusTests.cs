using DbcGate.Cli.Running;
using DbcGate.Gateway.Can;
using DbcGate.Traces;
using DbcGate.Traces.Live;

namespace DbcGate.Cli.Tests.Running;

public class HostBusTests
{
    [Fact]
    public void An_adapter_that_takes_no_frame_is_a_refusal_and_one_problem()
    {
        using var adapter = new FakeAdapter { IsFull = true };
        using var bus = new HostBus(adapter);

        Assert.False(bus.Send(1, [2], 1));
        var problem = bus.Health.Problem;
        Assert.False(bus.Send(1, [2], 1));
        Assert.Contains("it is full", problem);
        Assert.Same(problem, bus.Health.Problem);

        adapter.IsFull = false;
        Assert.True(bus.Send(1, [2], 1));
        Assert.Null(bus.Health.Problem);
        Assert.Equal(1, adapter.Sent);
    }

    [Fact]
    public void An_adapter_that_has_ended_is_given_no_frame()
    {
        var adapter = new FakeAdapter();
        using var bus = new HostBus(adapter);
        adapter.Dispose();

        Assert.Null(bus.Peek(Timeout.Infinite));
        Assert.False(bus.Send(1, [2], 1));
        Assert.Equal(0, adapter.Sent);
    }

    [Fact]
    public void Frames_that_the_adapter_refuses_later_are_counted()
    {
        using var adapter = new FakeAdapter { Refused = 3 };
        using var bus = new HostBus(adapter);
        bus.Receive(new FrameBatch(1, 64), 0);

        Assert.Equal(3, bus.Health.Withdrawals);
    }

    private sealed class FakeAdapter : ICanAdapter
    {
        private readonly TaskCompletionSource _ended = new();

        public string Name => "fake";

        public long Lost => 0;

        public long Refused { get; init; }

        public bool IsFull { get; set; }

        public int Sent { get; private set; }

        public void BeforeWaiting(Action action)
        {
        }

        public bool Read(Frame frame)
        {
            _ended.Task.Wait();
            return false;
        }

        public void Send(Frame frame) => Sent += IsFull ? throw AdapterError.Of(Name, "it is full.") : 1;

        public void Dispose() => _ended.TrySetResult();
    }
}
