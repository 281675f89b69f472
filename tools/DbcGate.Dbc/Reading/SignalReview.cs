using DbcGate.Dbc.Syntax;

namespace DbcGate.Dbc.Reading;

/// <summary>
/// Decides which signals of a message can be decoded. A usable one has a name of its own and a possible length, lies within 64 bytes,
/// and hangs from usable integer switches, at most 16 deep and free of circles.
/// </summary>
internal sealed class SignalReview(Findings findings)
{
    private const int Visiting = -1;

    private readonly Dictionary<string, Signal> byName = [];
    private readonly Dictionary<Signal, int> depths = [];

    public static bool AreCopies(Signal a, Signal b) =>
        a.Name == b.Name && a.StartBit == b.StartBit && a.Format == b.Format && a.Conditions.Count == b.Conditions.Count
        && a.Conditions.Zip(b.Conditions).All(pair => pair.First.ToString() == pair.Second.ToString());

    public static string BeyondMessage(Signal signal) =>
        $"signal '{signal}' needs {signal.BytesNeeded} bytes, but message '{signal.Message}' has {signal.Message.Length}, "
        + "so only longer frames yield it; correct the start bit, the byte order or a length";

    public void Check(Message message)
    {
        byName.Clear();
        depths.Clear();
        foreach (var signal in message.SignalList)
        {
            Review.CheckName(findings, "signal", signal);
            signal.OwnFault =
                CheckLayout(signal) ?? signal.Unresolved?.Fault ?? (signal.Obstacles is [var obstacle, ..] ? obstacle.Fault : null);
            if (!byName.TryAdd(signal.Name, signal))
            {
                SettleName(byName[signal.Name], signal);
            }
        }

        foreach (var signal in message.SignalList)
        {
            DepthOf(signal);
        }
    }

    private Diagnostic? CheckLayout(Signal signal)
    {
        if (signal.Format.OrderCode > SignalFormat.IntelCode)
        {
            var problem = $"has the byte order @{signal.Format.OrderCode}, which is SavvyCAN's own mark for floats and text";
            return LeaveOut(signal, Codes.ByteOrderDialect, problem, "write @0 or @1, and declare a float with SIG_VALTYPE_");
        }

        if (signal.Length is < 1 or > 64)
        {
            return LeaveOut(signal, Codes.SignalLength, $"has {signal.Length} bits", "give it 1 to 64");
        }

        if (signal.ValueKind != SignalValueKind.Integer && signal.Length != (signal.ValueKind == SignalValueKind.Single ? 32 : 64))
        {
            return LeaveOut(signal, Codes.SignalLength, $"is a float of {signal.Length} bits", "a single has 32 and a double 64");
        }

        if (signal.BytesNeeded > Limits.FrameBytes)
        {
            const string Remedy = "check its start bit; messages that are sent in parts are not put together";
            return signal.BytesNeeded <= signal.Message.Length
                ? findings.Warn(Codes.BeyondMessage, signal.Position,
                    $"signal '{signal}' lies beyond the 64 bytes of a frame, and is left out; {Remedy}")
                : LeaveOut(signal, Codes.BeyondMessage, "lies beyond its message and the 64 bytes of a frame", "correct its start bit");
        }

        if (signal.BytesNeeded > signal.Message.Length)
        {
            findings.Warn(Codes.BeyondMessage, signal.Position, BeyondMessage(signal));
        }

        return null;
    }

    private void SettleName(Signal first, Signal second)
    {
        if (AreCopies(first, second))
        {
            second.OwnFault =
                findings.Warn(Codes.DuplicateSignalName, second.Position, $"signal '{second}' is defined twice alike; remove this copy");
            return;
        }

        var text =
            $"message '{second.Message}' has another signal '{second}' in line {first.Position.Line}, and both are left out; rename one";
        second.OwnFault = findings.Error(Codes.DuplicateSignalName, second.Position, text);
        first.OwnFault ??= second.OwnFault;
    }

    // The recursion is no deeper than a message has signals.
    private int DepthOf(Signal signal)
    {
        if (signal.Conditions.Count == 0)
        {
            return 0;
        }

        if (!depths.TryAdd(signal, Visiting))
        {
            if (depths[signal] == Visiting)
            {
                signal.OwnFault ??=
                    LeaveOut(signal, Codes.SwitchCircle, "depends on itself through a circle of switches", "correct SG_MUL_VAL_");
            }

            return depths[signal];
        }

        var depth = 0;
        foreach (var (@switch, _) in signal.Conditions)
        {
            depth = Math.Max(depth, DepthOf(@switch) + 1);
            if (@switch.OwnFault is not null || @switch.ValueKind != SignalValueKind.Integer)
            {
                var why = @switch.OwnFault is null ? "is not an integer" : "cannot be used";
                signal.OwnFault ??=
                    LeaveOut(signal, Codes.SwitchUnusable, $"depends on the switch '{@switch}', which {why}", "correct the switch");
            }
        }

        if (depth > Limits.SwitchDepth)
        {
            signal.OwnFault ??=
                LeaveOut(signal, Codes.SwitchDepth, "lies under more than 16 switches, which is the limit", "nest them less deeply");
        }

        return depths[signal] = depth;
    }

    private Diagnostic LeaveOut(Signal signal, string code, string problem, string remedy) =>
        findings.Error(code, signal.Position, $"signal '{signal}' {problem}, and is left out; {remedy}");
}
