using System.CommandLine;
using DbcGate.Cli.Coding;
using DbcGate.Cli.Recordings;
using DbcGate.Codec;
using DbcGate.Compiler;
using DbcGate.Dbc;
using DbcGate.Traces;
using DbcGate.Traces.Formats;
using DbcGate.Traces.Live;

namespace DbcGate.Cli.Bench;

internal sealed class SendCommand
{
    private readonly Command _command = new("send", "Put a message, or a whole recording at its own pace, on the bus.");
    private readonly Option<int?> _every = new("--every")
    {
        Description = "Repeat the message at this period, until Ctrl-C or --count.",
        HelpName = "MS",
    };
    private readonly Option<int?> _count = new("--count")
    {
        Description = "Send the message this many times; by default at its cycle time, or 100 ms.",
        HelpName = "N",
    };
    private readonly Option<string> _replay = new("--replay")
    {
        Description = "Send this recording in place of a message.",
        HelpName = "TRACE",
    };
    private readonly Option<string> _channel = new("--channel")
    {
        Description = "The channel of the recording to send; by default its first.",
        HelpName = "NAME",
    };
    private readonly Option<double> _speed = Pacer.SpeedOption();
    private readonly Terminal _terminal;
    private readonly FrameArguments _frame;
    private readonly TimeOptions _times;
    private readonly LiveOptions _live;

    private SendCommand(Terminal terminal)
    {
        _terminal = terminal;
        _frame = new FrameArguments(_command);
        _frame.Message.Arity = ArgumentArity.ZeroOrOne;
        _live = new LiveOptions(_command, transmits: true);
        Array.ForEach<Option>([_every, _count, _replay, _channel, _speed], _command.Add);
        _times = new TimeOptions(_command);
        _command.SetAction((parsed, cancellation) => LongWork.Start(() => Run(parsed, cancellation)));
    }

    public static Command Create(Terminal terminal) => new SendCommand(terminal)._command;

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        _live.Required(parsed);
        var (trace, window) = (parsed.GetValue(_replay), _times.Window(parsed));
        var (every, count) = (parsed.GetValue(_every), parsed.GetValue(_count));
        var misuse = (trace is null) == (parsed.GetValue(_frame.Message) is null) ? "give a MESSAGE, or a recording with --replay"
            : trace is not null && (every ?? count) is not null ? "--every and --count go with a MESSAGE"
            : trace is null && (!window.IsAll || parsed.GetValue(_channel) is not null || parsed.GetValue(_speed) != 1)
                ? "--from, --to, --channel and --speed go with --replay"
            : every < 1 || count < 1 ? "--every and --count are 1 or more"
            : null;
        if (misuse is not null)
        {
            throw new UsageException(misuse);
        }

        // All that can be refused is, before the adapter joins the bus.
        var input = Inputs.Load(parsed.GetRequiredValue(_frame.Input), _terminal);
        using var recording = trace is null ? null : Sources.OpenRecording(trace, _terminal, progress: false, cancellation);
        var frames = recording is null ? Repeated(parsed, input, every, count) : Recorded(recording, window, parsed.GetValue(_channel));
        using var transmitter = new Transmitter(_live.Open(parsed, _terminal, input, cancellation));
        var pacer = new Pacer(parsed.GetValue(_speed));
        foreach (var frame in frames.TakeWhile(frame => pacer.WaitFor(frame.TimeUs, cancellation)))
        {
            transmitter.Send(frame);
        }

        transmitter.Drain();
        if (transmitter.Refused > 0)
        {
            throw AdapterError.Of(
                transmitter.Name, $"the adapter refused {transmitter.Refused:N0} of {Plural.Of(transmitter.Sent, "frame")}. "
                + "Does any node acknowledge them, at this bit rate? Is the adapter one for CAN FD, if they are?");
        }

        _terminal.Error.WriteLine($"Sent {Plural.Of(transmitter.Sent, "frame")}.");
        return ExitCode.Done;
    }

    private IEnumerable<Frame> Repeated(ParseResult parsed, GatewayInput input, int? every, int? count)
    {
        var name = parsed.GetRequiredValue(_frame.Message)!;
        if (File.Exists(name) && input.Database.Messages.All(message => message.Name != name))
        {
            throw new UsageException("a recording is sent with --replay TRACE");
        }

        var encoded = _frame.Encode(parsed, _terminal, input.Database);
        var message = input.Database.Messages.First(
            message => message.IsUsable && (message.Id, message.IsExtended) == (encoded.Id, encoded.IsExtended));
        var frame = new BusFormat(CarriesFd: true, _live.Rates(parsed, input).DataBitRate is not null).FrameOf(message, encoded.Data);
        var periodUs = 1000L * (every ?? (message.CycleTimeMs is > 0 and var cycle ? cycle : 100));
        _terminal.Out.WriteLine(CandumpWriter.Text(frame));
        return Enumerable.Range(0, count ?? (every is null ? 1 : int.MaxValue)).Select(round =>
        {
            frame.TimeUs = round * periodUs;
            return frame;
        });
    }

    // The channels of a recording are separate buses; on one bus their identifiers would clash.
    private static IEnumerable<Frame> Recorded(RecordingSource recording, TimeWindow window, string? channel)
    {
        var others = new HashSet<string>();
        for (var frame = new Frame(); recording.Read(frame);)
        {
            var isInSpan = window.Contains(frame.TimeUs);
            if (frame.Channel != (channel ??= frame.Channel))
            {
                if (others.Add(frame.Channel))
                {
                    Warn(BenchCode.OtherChannel,
                        $"frames of {frame.Channel} are left out; only {Printable.Excerpt(channel)} is sent (see --channel).");
                }
            }
            else if (!frame.IsExtended && (frame.Id & FrameId.Mask) > Frame.MaxStandardId)
            {
                Warn(TraceProblem.Damaged, $"{Frame.IdText(frame.Id)} is too large for a standard identifier; the frame is left out.");
            }
            else if (isInSpan)
            {
                yield return frame;
            }
        }

        void Warn(string code, string message) => recording.Problems.Report(new TraceProblem(recording.Recording.Name, 0, code, message));
    }
}
