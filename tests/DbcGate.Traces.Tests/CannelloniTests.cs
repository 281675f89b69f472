using System.Net.Sockets;
using DbcGate.Dbc;
using DbcGate.Traces.Formats;
using DbcGate.Traces.Live;

namespace DbcGate.Traces.Tests;

public sealed class CannelloniTests : IDisposable
{
    private readonly CancellationTokenSource _stop = new(TimeSpan.FromMinutes(1));
    private readonly List<TraceProblem> _problems = [];
    private readonly UdpClient _sender = new();
    private readonly CannelloniListener _listener;

    public CannelloniTests() => _listener = new CannelloniListener("127.0.0.1", 0, _problems.Add, _stop.Token);

    [Fact]
    public void Every_kind_of_frame_is_read()
    {
        Send("02 00 07 0005  00000123 02 1122  98FF0001 00  40000124 03  20000004 01 00  00000125 8C 01 0102030405060708090A0B0C");

        Assert.Equal(["123#1122", "18FF0001#", "124#R3", "125##10102030405060708090A0B0C"], Read(4));
        Assert.Empty(_problems);
    }

    [Theory]
    [InlineData("")]
    [InlineData("01 00 00 0001  00000123 01 11")]
    [InlineData("02 00 00 0002  00000123 01 11")]
    [InlineData("02 00 00 0001  00000123 02 11")]
    [InlineData("02 00 00 0001  00000123 01 11 22")]
    [InlineData("02 00 00 0001  00000123 09 112233445566778899")]
    [InlineData("02 00 00 0001  00000123 80")]
    public void A_datagram_that_is_not_whole_gives_no_frame(string datagram)
    {
        Send(datagram);
        Send("02 00 01 0001  00000001 00");

        Assert.Equal(["001#"], Read(1));
        Assert.Equal(TraceProblem.Damaged, Assert.Single(_problems).Code);
    }

    [Fact]
    public void Gaps_in_the_sequence_are_counted_across_its_wrap()
    {
        Array.ForEach(["FE", "FF", "00", "03", "03", "04"], sequence => Send($"02 00 {sequence} 0001  00000001 00"));

        Read(6);

        Assert.Equal((2, TraceProblem.Lost), (_listener.Lost, Assert.Single(_problems).Code));
    }

    [Fact]
    public void A_port_in_use_is_one_clear_error() =>
        Assert.Contains("cannot listen", Assert.Throws<InputException>(() => new CannelloniListener("127.0.0.1", _listener.EndPoint.Port,
            _problems.Add, _stop.Token)).Message);

    public void Dispose()
    {
        _listener.Dispose();
        _sender.Dispose();
        _stop.Dispose();
    }

    private void Send(string hex) => _sender.Send(Convert.FromHexString(hex.Replace(" ", "")), _listener.EndPoint);

    private string[] Read(int count)
    {
        var frame = new Frame();
        return [.. Enumerable.Range(0, count).Select(_ => _listener.Read(frame) ? CandumpWriter.Text(frame) : "end")];
    }
}
