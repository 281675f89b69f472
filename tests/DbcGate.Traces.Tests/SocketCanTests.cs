using System.Diagnostics;
using System.Net.NetworkInformation;
using System.Runtime.InteropServices;
using DbcGate.Dbc;
using DbcGate.Traces.Formats;
using DbcGate.Traces.Live;
using Microsoft.Win32.SafeHandles;

namespace DbcGate.Traces.Tests;

public sealed class SocketCanTests : IDisposable
{
    private readonly CancellationTokenSource _stop = new(TimeSpan.FromMinutes(1));

    [Fact]
    public void Layout_and_constants_are_those_of_the_Linux_headers()
    {
        Assert.SkipUnless(File.Exists("/usr/include/linux/can/raw.h"), "The Linux headers are not installed.");
        using var scratch = new Scratch();
        var source = scratch.Write("layout.c", """
            #include <errno.h>
            #include <poll.h>
            #include <stdio.h>
            #include <sys/socket.h>
            #include <linux/can.h>
            #include <linux/can/raw.h>
            #include <linux/sock_diag.h>
            #define DUMP(x) for (size_t i = 0; i < sizeof x; i++) printf("%02X", ((unsigned char *)&x)[i]); puts("");
            static struct can_frame data = { .can_id = 0x123, .can_dlc = 2, .data = { 0x11, 0x22 } };
            static struct can_frame remote = { .can_id = 0x18FF0001 | CAN_EFF_FLAG | CAN_RTR_FLAG, .can_dlc = 3 };
            static struct canfd_frame fd = { .can_id = 0x7FF, .len = 12, .flags = CANFD_BRS, .data = { 1, [11] = 12 } };
            static struct can_frame error = { .can_id = CAN_ERR_FLAG | 4, .can_dlc = 8 };
            static struct sockaddr_can address = { .can_family = AF_CAN, .can_ifindex = 0x01020304 };
            static int constants[] = { PF_CAN, CAN_RAW, SOL_CAN_RAW, CAN_RAW_FD_FRAMES, SOCK_RAW, SOCK_CLOEXEC, MSG_DONTWAIT, SOL_SOCKET,
                SO_RCVBUF, SO_MEMINFO, SK_MEMINFO_DROPS, POLLIN, sizeof(struct pollfd), EINTR, EAGAIN, EINVAL, ENETDOWN, ENOBUFS };
            int main(void) { DUMP(data) DUMP(remote) DUMP(fd) DUMP(error) DUMP(address) DUMP(constants) }
            """);
        Run(Places.Program("cc"), source, "-o", scratch.PathOf("layout"));

        var dumps = Run(scratch.PathOf("layout")).Split('\n').Select(Convert.FromHexString).ToArray();

        var (frame, written) = (new Frame(), new byte[LinuxCan.FdSize]);
        foreach (var (text, dump) in new[] { "123#1122", "18FF0001#R3", "7FF##101000000000000000000000C" }.Zip(dumps))
        {
            Assert.Equal(dump, written[..LinuxCan.Write(Played.FrameOf(text), written)]);
            Assert.Equal((true, text), (LinuxCan.TryRead(dump, frame), CandumpWriter.Text(frame)));
        }

        Assert.False(LinuxCan.TryRead(dumps[3], frame));
        Assert.Equal(dumps[4], LinuxCan.Address(0x01020304));
        int[] constants =
        [
            LinuxCan.Family, LinuxCan.RawProtocol, LinuxCan.RawLevel, LinuxCan.FdFramesOption, Libc.RawSocket, Libc.CloseOnExec,
                Libc.DoNotWait,
            Libc.SocketLevel, Libc.ReceiveBufferOption, Libc.MemoryInfoOption, Libc.MemoryInfoDrops, Libc.Readable,
                Marshal.SizeOf<Libc.PollRequest>(),
            Libc.Interrupted, Libc.TryAgain, Libc.Invalid, Libc.NetworkDown, Libc.NoBuffers,
        ];
        Assert.Equal(MemoryMarshal.Cast<byte, int>(dumps[5]).ToArray(), constants);
    }

    [Fact]
    public void Frames_cross_a_pair_of_datagram_sockets()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "SocketCAN exists only on Linux.");
        var ends = new int[2];
        Assert.Equal(0, SocketPair(family: 1, type: 2, 0, ends));
        using var sender = new SocketCanAdapter(new SafeFileHandle(ends[0], ownsHandle: true), "pair", Fail, _stop.Token);
        using var receiver = new SocketCanAdapter(new SafeFileHandle(ends[1], ownsHandle: true), "pair", Fail, _stop.Token);

        AssertFramesCross(sender, receiver, withFd: true);
    }

    [Fact]
    public void A_frame_that_must_go_at_once_does_not_wait_for_a_full_queue()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "SocketCAN exists only on Linux.");
        var ends = new int[2];
        Assert.Equal(0, SocketPair(family: 1, type: 2, 0, ends));
        using var unread = new SafeFileHandle(ends[1], ownsHandle: true);

        // Any wait would end in the cancellation instead.
        using var sender = new SocketCanAdapter(new SafeFileHandle(ends[0], ownsHandle: true), "pair", Fail, new(canceled: true));
        var frames = Enumerable.Repeat(new Frame(), 100_000).ToList();

        Assert.Contains("frames do not leave", Assert.Throws<Dbc.InputException>(() => frames.ForEach(sender.SendAtOnce)).Message);
    }

    [Fact]
    public void Frames_cross_a_virtual_CAN_interface()
    {
        Assert.SkipUnless(NetworkInterface.GetAllNetworkInterfaces().Any(found => found.Name == "vcan0"), "There is no vcan0 interface.");
        using var sender = SocketCanAdapter.Open("vcan0", Fail, _stop.Token);
        using var receiver = SocketCanAdapter.Open("vcan0", Fail, _stop.Token);

        AssertFramesCross(sender, receiver, withFd: File.ReadAllText("/sys/class/net/vcan0/mtu").Trim() != "16");
    }

    [Fact]
    public void A_missing_interface_is_one_clear_error() =>
        Assert.StartsWith(
            "nocan9: error DBC310: ", Assert.Throws<InputException>(() => SocketCanAdapter.Open("nocan9", Fail, _stop.Token)).Message);

    public void Dispose() => _stop.Dispose();

    [DllImport("libc", EntryPoint = "socketpair")]
    private static extern int SocketPair(int family, int type, int protocol, [Out] int[] ends);

    private static void Fail(TraceProblem problem) => Assert.Fail(problem.ToString());

    private static string Run(string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true });
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.Equal(0, process.ExitCode);
        return output;
    }

    private void AssertFramesCross(SocketCanAdapter sender, SocketCanAdapter receiver, bool withFd)
    {
        var received = new Frame();
        foreach (var frame in RandomFrames.Make(seed: 5, 200, withFd))
        {
            sender.Send(frame);

            Assert.True(receiver.Read(received));
            Assert.Equal(CandumpWriter.Text(frame), CandumpWriter.Text(received));
        }

        receiver.BeforeWaiting(_stop.Cancel);
        Assert.False(receiver.Read(received));
    }
}
