using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace DbcGate.Traces.Live;

/// <summary>A Linux CAN interface. Its bit rate and listen-only mode belong to the system, and are left as they are.</summary>
internal sealed class SocketCanAdapter(SafeHandle socket, string name, Action<TraceProblem> report, CancellationToken cancellation)
    : ICanAdapter
{
    private const int SendPatienceMs = 2000;

    private readonly string _channel = new Channels().Named(Encoding.UTF8.GetBytes(name)) ?? Channels.First;
    private readonly byte[] _received = new byte[LinuxCan.FdSize];
    private readonly byte[] _sent = new byte[LinuxCan.FdSize];
    private readonly uint[] _memoryInfo = new uint[Libc.MemoryInfoDrops + 1];
    private Action? _beforeWaiting;
    private long _nextDropCheckMs;
    private volatile bool _isDisposed;

    public string Name => name;

    public long Lost { get; private set; }

    public long Refused => 0;

    public static SocketCanAdapter Open(string name, Action<TraceProblem> report, CancellationToken cancellation)
    {
        if (!OperatingSystem.IsLinux())
        {
            throw AdapterError.Of(name, "SocketCAN exists only on Linux; use --slcan.");
        }

        // Index 0 would bind to every interface.
        var index = Libc.InterfaceIndex(Encoding.UTF8.GetBytes(name + "\0"));
        if (index == 0)
        {
            throw AdapterError.Of(name, "there is no such network interface; 'ip link show type can' lists them.");
        }

        var descriptor = Libc.Socket(LinuxCan.Family, Libc.RawSocket | Libc.CloseOnExec, LinuxCan.RawProtocol);
        if (descriptor < 0)
        {
            throw AdapterError.Of(
                name, $"this kernel gives no CAN socket ({Marshal.GetLastPInvokeErrorMessage()}); try 'sudo modprobe can_raw'.");
        }

        // Both are wishes: an old kernel without CAN FD, or a lower limit on buffers, still serves.
        var socket = new SafeFileHandle(descriptor, ownsHandle: true);
        _ = Libc.SetOption(socket, LinuxCan.RawLevel, LinuxCan.FdFramesOption, 1, sizeof(int));
        _ = Libc.SetOption(socket, Libc.SocketLevel, Libc.ReceiveBufferOption, 4 << 20, sizeof(int));
        if (Libc.Bind(socket, LinuxCan.Address(index), LinuxCan.AddressSize) != 0)
        {
            var cause = Marshal.GetLastPInvokeErrorMessage();
            socket.Dispose();
            throw AdapterError.Of(name, $"this is not a CAN interface ({cause}).");
        }

        return new SocketCanAdapter(socket, name, report, cancellation);
    }

    public void BeforeWaiting(Action action) => _beforeWaiting += action;

    public bool Read(Frame frame)
    {
        try
        {
            while (!cancellation.IsCancellationRequested)
            {
                CountDrops();
                var count = (int)Libc.Receive(socket, _received, _received.Length, Libc.DoNotWait);
                if (count < 0)
                {
                    Wait(Marshal.GetLastPInvokeError());
                }
                else if (LinuxCan.TryRead(_received.AsSpan(0, count), frame))
                {
                    (frame.TimeUs, frame.Channel) = (Clock.NowUs, _channel);
                    return true;
                }
            }
        }
        catch (ObjectDisposedException) when (_isDisposed)
        {
            // Disposed by the sending thread.
        }

        return false;
    }

    public void Send(Frame frame) => Send(frame, SendPatienceMs);

    public void SendAtOnce(Frame frame) => Send(frame, 0);

    public void Dispose()
    {
        _isDisposed = true;
        socket.Dispose();
    }

    private void Send(Frame frame, int patienceMs)
    {
        var size = LinuxCan.Write(frame, _sent);
        var deadlineMs = Environment.TickCount64 + patienceMs;
        while (Libc.Send(socket, _sent, size, Libc.DoNotWait) < 0)
        {
            // A full transmit queue is an error that poll does not wait for.
            var error = Marshal.GetLastPInvokeError();
            if (error is not (Libc.NoBuffers or Libc.TryAgain or Libc.Interrupted))
            {
                throw error == Libc.Invalid && frame.IsFd
                    ? AdapterError.Of(name, "the interface is not set up for CAN FD ('fd on').")
                    : Failure(error);
            }

            if (Environment.TickCount64 >= deadlineMs)
            {
                throw AdapterError.Of(
                    name, "frames do not leave the interface. Does any node on the bus acknowledge them, at this bit rate?");
            }

            cancellation.ThrowIfCancellationRequested();
            Thread.Sleep(1);
        }
    }

    private void Wait(int error)
    {
        if (error is not (Libc.TryAgain or Libc.Interrupted))
        {
            throw Failure(error);
        }

        _beforeWaiting?.Invoke();
        var request = new Libc.PollRequest((int)socket.DangerousGetHandle(), Libc.Readable, 0);
        _ = Libc.Poll(ref request, 1, 100);
    }

    private void CountDrops()
    {
        if (Environment.TickCount64 < _nextDropCheckMs)
        {
            return;
        }

        _nextDropCheckMs = Environment.TickCount64 + 1000;
        var size = _memoryInfo.Length * sizeof(uint);
        if (Libc.GetOption(socket, Libc.SocketLevel, Libc.MemoryInfoOption, _memoryInfo, ref size) == 0 && _memoryInfo[^1] > Lost)
        {
            report(new TraceProblem(
                name, 0, TraceProblem.Lost, $"the kernel dropped {_memoryInfo[^1] - Lost} frames that were not read in time."));
            Lost = _memoryInfo[^1];
        }
    }

    private Dbc.InputException Failure(int error) => AdapterError.Of(name, error == Libc.NetworkDown
        ? $"the interface is down; try 'sudo ip link set {name} up type can bitrate 500000'."
        : $"the interface failed ({Marshal.GetPInvokeErrorMessage(error)}).");
}
