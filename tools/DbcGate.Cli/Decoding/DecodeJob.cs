using System.Runtime.CompilerServices;
using DbcGate.Cli.Recordings;
using DbcGate.Traces;

namespace DbcGate.Cli.Decoding;

/// <summary>The loop of <c>decode</c>: each frame is left out, counted or printed.</summary>
/// <param name="routeOf">Null for a channel that is not wanted.</param>
/// <param name="window">The time span.</param>
/// <param name="onlyLatest">Whether to print only the last frame of each identifier and channel, at the end.</param>
internal sealed class DecodeJob(Func<string, DecodeRoute?> routeOf, TimeWindow window, bool onlyLatest)
{
    private readonly Dictionary<string, ChannelTally> _channels = [];
    private readonly Dictionary<(int Id, string Channel), (Frame Frame, long Number)> _latest = [];

    public IReadOnlyCollection<ChannelTally> Channels => _channels.Values;

    public long Frames { get; private set; }

    public long Decoded { get; private set; }

    /// <summary>Outside the time span, or on a channel that is not wanted.</summary>
    public long LeftOut { get; private set; }

    public long Remote { get; private set; }

    /// <summary>Known, but too short for any signal, or of a page that has none.</summary>
    public long Empty { get; private set; }

    /// <summary>An endless source is read only up to the end of the time span; a file may step back in time, and is read whole.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(IFrameSource source, bool isEndless, CancellationToken cancellation)
    {
        ChannelTally? channel = null;
        var frame = new Frame();
        while (!cancellation.IsCancellationRequested && source.Read(frame) && !(isEndless && window.EndsBefore(frame.TimeUs)))
        {
            Frames++;
            channel = ReferenceEquals(channel?.Name, frame.Channel) ? channel : TallyOf(frame.Channel);
            if (!(window.IsAll || window.Contains(frame.TimeUs)) || channel!.Route is not { } route)
            {
                LeftOut++;
            }
            else if (frame.IsRemote)
            {
                Remote++;
            }
            else if (route.Model.Decode(frame) == 0)
            {
                CountSilent(frame, channel);
            }
            else
            {
                Decoded++;
                if (onlyLatest)
                {
                    Keep(frame);
                }
                else
                {
                    route.Writer.Write(frame);
                }
            }
        }
    }

    /// <summary>Prints the frames that were kept, in the order of their arrival.</summary>
    public void WriteLatest()
    {
        foreach (var (frame, _) in _latest.Values.OrderBy(kept => kept.Number))
        {
            var route = _channels[frame.Channel].Route!;
            route.Model.Decode(frame);
            route.Writer.Write(frame);
        }
    }

    private ChannelTally TallyOf(string name) =>
        _channels.TryGetValue(name, out var tally) ? tally : _channels[name] = new ChannelTally(name, routeOf(name));

    private void CountSilent(Frame frame, ChannelTally channel)
    {
        if (channel.Route!.Model.Decoder.Message >= 0)
        {
            Empty++;
        }
        else
        {
            channel.CountUnknown(frame.Id);
        }
    }

    private void Keep(Frame frame)
    {
        var kept = _latest.TryGetValue((frame.Id, frame.Channel), out var before) ? before.Frame : new Frame();
        frame.CopyTo(kept);
        _latest[(frame.Id, frame.Channel)] = (kept, Frames);
    }
}
