using System.Text;
using DbcGate.Codec;
using DbcGate.Dbc;
using DbcGate.Firmware;

namespace DbcGate.Compiler.Emulation;

/// <summary>Holds what one job emitted on the desktop, and checks nanoCLR's output against it piece by piece.</summary>
internal sealed class Comparison
{
    private const int ShownFrames = 10;
    private const int ContextBytes = 50;

    private static readonly string[] s_gatewayChannels = ["MQTT bytes", "UDP bytes", "frames sent", "log"];

    private readonly ReplayJob _job;
    private readonly Dictionary<char, Queue<byte[]>> _expected = [];
    private readonly HashSet<char> _diverged = [];
    private readonly List<string> _differences = [];
    private int _frame;

    /// <summary>Plays the job on the desktop.</summary>
    public Comparison(ReplayJob job)
    {
        _job = job;
        var script = new ReplayScript(Expect);
        foreach (var part in ScriptWriter.Write([job]))
        {
            script.Play(part);
        }
    }

    public int DecodedFrames { get; private set; }

    public long Values { get; private set; }

    /// <summary>What both gateways sent over MQTT and UDP.</summary>
    public long GatewayBytes { get; private set; }

    /// <summary>Frames that decode differently, and gateway outputs that part ways.</summary>
    public int DifferenceCount { get; private set; }

    /// <summary>The first differences, described for the user.</summary>
    public IReadOnlyList<string> Differences => _differences;

    /// <summary>Takes one piece from nanoCLR.</summary>
    public void Check(char channel, byte[] actual)
    {
        var expected = _expected.TryGetValue(channel, out var queue) && queue.TryDequeue(out var piece) ? piece : null;
        if (channel == ReplayChannel.Values)
        {
            CheckValues(_frame++, expected ?? [], actual);
        }
        else if (expected is null || !expected.AsSpan().SequenceEqual(actual))
        {
            Diverge(channel, expected ?? [], actual);
        }
    }

    /// <summary>Called when nanoCLR has ended the job: what it has not emitted by now is missing.</summary>
    public void Finish()
    {
        foreach (var (channel, rest) in _expected.Where(entry => entry.Value.Count > 0))
        {
            Diverge(channel, rest.Peek(), []);
        }

        _expected.Clear();
    }

    private static Dictionary<int, string> ValuesOf(ReadOnlySpan<byte> piece)
    {
        Dictionary<int, string> values = [];
        while (piece.Length > 3 && piece[3..].IndexOf((byte)'\n') is >= 0 and var length)
        {
            values[piece[0] | (piece[1] << 8) | (piece[2] << 16)] = Encoding.UTF8.GetString(piece.Slice(3, length));
            piece = piece[(length + 4)..];
        }

        return values;
    }

    private static string Around(byte[] piece, int at) => piece.Length == 0
        ? "nothing"
        : Printable.Line(Encoding.UTF8.GetString(piece.AsSpan(Math.Max(0, at - ContextBytes)..Math.Min(piece.Length, at + ContextBytes))));

    private void Expect(char channel, byte[] data, int offset, int count)
    {
        if (channel == ReplayChannel.EndOfJob)
        {
            return;
        }

        var piece = data[offset..(offset + count)];
        _expected.TryAdd(channel, []);
        _expected[channel].Enqueue(piece);
        if (channel == ReplayChannel.Values)
        {
            DecodedFrames += count > 0 ? 1 : 0;
            Values += ValuesOf(piece).Count;
        }
        else if ((channel - ReplayChannel.EveryFrame) % 4 is ReplayChannel.Mqtt or ReplayChannel.Udp)
        {
            GatewayBytes += count;
        }
    }

    private void CheckValues(int frame, byte[] expected, byte[] actual)
    {
        if (expected.AsSpan().SequenceEqual(actual) || ++DifferenceCount > ShownFrames)
        {
            return;
        }

        var table = Table.Load(_job.EveryFrameTable);
        var (desktop, device) = (ValuesOf(expected), ValuesOf(actual));
        var values = desktop.Keys.Union(device.Keys).Where(signal => desktop.GetValueOrDefault(signal) != device.GetValueOrDefault(signal))
            .Select(signal => $"{(signal < table.SignalCount ? table.SignalName(signal) : $"signal {signal}")} is "
                + $"{desktop.GetValueOrDefault(signal, "absent")} on the desktop "
                + $"and {device.GetValueOrDefault(signal, "absent")} on nanoCLR");
        var details = string.Join("; ", values.DefaultIfEmpty("the same values come in another order"));
        _differences.Add(Printable.Line($"Frame {frame + 1}, {_job.Frames.ElementAtOrDefault(frame)}: {details}"));
    }

    /// <summary>Once a stream has gained or lost a byte, all after it differs too, so only its first difference counts.</summary>
    private void Diverge(char channel, byte[] expected, byte[] actual)
    {
        if (!_diverged.Add(channel))
        {
            return;
        }

        var at = expected.AsSpan().CommonPrefixLength(actual);
        var what = channel == ReplayChannel.Values
            ? "The decoder's output"
            : $"The gateway's {s_gatewayChannels[(channel - ReplayChannel.EveryFrame) % 4]} with the policy "
                + $"{(channel < ReplayChannel.Policy ? "off" : "on")}";
        DifferenceCount++;
        _differences.Add($"{what}, near frame {_frame}:\n  desktop: {Around(expected, at)}\n  nanoCLR: {Around(actual, at)}");
    }
}
