using System.Diagnostics;

namespace DbcGate.Cli.Tests.Bench;

/// <summary>SLCAN against another implementation of it, across a pseudo-terminal.</summary>
public sealed class PythonCanTests : IDisposable
{
    // Debian installs python-can for its own interpreter only.
    private const string Python = "/usr/bin/python3";

    private readonly NullModem _line = new();
    private Process _peer;

    [Fact]
    public async Task Python_can_receives_what_send_sends()
    {
        await StartPeer("""
            while True:
                m = bus.recv()
                print("%X %d %d %d %s" % (m.arbitration_id, m.is_extended_id, m.is_remote_frame, m.dlc, m.data.hex()), flush=True)
            """);

        var message = await Tool.Run(
            "send", Places.Sample("ev.dbc"), "Drive", "Speed=50", "Gear=Drive", "--count", "2", "--slcan", _line.Near);
        var replay = await Tool.RunWith(
            "(5.0) can0 18FF0001#0102030405060708\n(5.01) can1 001#\n(5.02) can0 7FF#R3\n(5.03) can0 000#\n", default,
            "send", Places.Sample("ev.dbc"), "--replay", "-", "--slcan", _line.Near);

        Assert.Equal((0, "100#881300030000\n", "Sent 2 frames."), (message.ExitCode, message.Out, message.ErrorLines[^1]));
        Assert.Contains("frames of can1 are left out", replay.Error);
        string[] heard = ["100 0 0 6 881300030000", "100 0 0 6 881300030000", "18FF0001 1 0 8 0102030405060708", "7FF 0 1 3 ", "0 0 0 0 "];
        foreach (var expected in heard)
        {
            Assert.Equal(expected, await NextLine());
        }
    }

    [Theory]
    [InlineData("0x100, is_extended_id=False", "881300030000", "can0,0x100,Drive,50,")]
    [InlineData("0x18FF50E5", "028A006401", "can0,0x18FF50E5,Charger,,65")]
    public async Task Decode_reads_what_python_can_sends(string id, string data, string row)
    {
        await StartPeer($"""
            while True:
                bus.send(can.Message(arbitration_id={id}, data=bytes.fromhex("{data}")))
                time.sleep(0.02)
            """);

        var run = await Tool.Run(
            "decode", Places.Sample("ev.dbc"), "--slcan", _line.Near, "--to", "0", "--latest", "--wide", "-s", "Speed,ChargeVoltage");

        Assert.Equal([row], run.Lines.Skip(1).Select(line => line.Split(',', 2)[1]));
    }

    public void Dispose()
    {
        _peer?.Kill();
        _peer?.Dispose();
        _line.Dispose();
    }

    private async Task StartPeer(string script)
    {
        Assert.SkipUnless(File.Exists(Python), "Python is not installed.");
        var start = $"""
            import sys, time
            try:
                import can, serial
            except ImportError:
                sys.exit(print("absent"))
            bus = can.Bus(interface="slcan", channel=sys.argv[1], sleep_after_open=0)
            print("ready", flush=True)
            {script}
            """;
        _peer = Process.Start(new ProcessStartInfo(Python, ["-c", start, _line.Far]) { RedirectStandardOutput = true });
        var answer = await NextLine();
        Assert.SkipWhen(answer == "absent", "python-can is not installed.");
        Assert.Equal("ready", answer);
    }

    private Task<string> NextLine() => _peer.StandardOutput.ReadLineAsync().WaitAsync(TimeSpan.FromMinutes(1));
}
