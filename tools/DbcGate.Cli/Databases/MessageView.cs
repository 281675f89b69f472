using DbcGate.Dbc;
using DbcGate.Dbc.Reports;

namespace DbcGate.Cli.Databases;

/// <summary>One message in full: its signals, its multiplex tree, the picture of its bits, and the labels and comments.</summary>
internal sealed class MessageView(Message message, TextWriter output)
{
    private readonly Dictionary<Signal, string> keys = message.Signals.Select((signal, index) => (signal, KeyOf(index))).ToDictionary();

    public void Write()
    {
        WriteHeading();
        WriteSignals();
        WriteTree();
        new BitPicture(message, keys, output).Write();
        WriteDetails();
    }

    /// <summary>A, B, ... Z, AA, AB, ...</summary>
    private static string KeyOf(int index) => (index >= 26 ? KeyOf((index / 26) - 1) : "") + (char)('A' + (index % 26));

    private static string Place(int frameBit) => $"{frameBit / 8}.{frameBit % 8}";

    private void WriteHeading()
    {
        string?[] facts =
        [
            $"0x{message.IdText} ({message.Id})",
            message.IsExtended ? "extended" : "standard",
            message.IsFd ? "CAN FD" : null,
            message.IsJ1939 ? $"J1939 PGN {(message.Id >> 8) & ((message.Id & 0xFF0000) < 0xF00000 ? 0x3FF00 : 0x3FFFF)}" : null,
            Facts.Counted(message.Length, "byte"),
            message.CycleTimeMs is { } time ? $"every {time} ms" : null,
            message.Senders.Count > 0 ? $"from {string.Join(", ", message.Senders)}" : null,
        ];
        Line($"{message}: {string.Join(", ", facts.OfType<string>())}");
        Lines("", message.Comment);
        Lines("", message.Fault?.ToString());
    }

    private void WriteSignals()
    {
        var table =
            new Columns("Key", "Signal", "Start", "Bits", "Order", "MSB", "LSB", "Type", "Factor", "Offset", "Range", "Unit", "Receivers");
        foreach (var signal in message.Signals)
        {
            var placed = BitPicture.Shows(signal);
            var (msb, lsb) = placed ? (Place(signal.FrameBit(signal.Length - 1)), Place(signal.FrameBit(0))) : ("?", "?");
            var range = signal.Minimum.IsZero && signal.Maximum.IsZero ? "" : $"{signal.Minimum}..{signal.Maximum}";
            var type = signal.OwnFault is null ? Facts.TypeOf(signal) : "left out";
            var receivers = string.Join(',', signal.Receivers);
            table.Add(keys[signal], signal, signal.StartBit, signal.Length, signal.ByteOrder, msb, lsb, type, signal.Factor, signal.Offset,
                range, signal.Unit, receivers);
        }

        output.WriteLine();
        table.Write(output);
        output.WriteLine(message.Signals.Count == 0
            ? "It has no signals."
            : "\nMSB and LSB, the most and least significant bit, are given as byte.bit; both count from 0.");
        if (message.Signals.Any(signal => signal.ByteOrder == ByteOrder.Motorola))
        {
            output.WriteLine("A Motorola signal starts at its MSB, runs right, and goes on at the left of the next byte.");
        }

        if (message.Signals.Any(signal => signal.ByteOrder == ByteOrder.Intel))
        {
            output.WriteLine("An Intel signal starts at its LSB, runs left, and goes on at the right of the next byte.");
        }
    }

    private void WriteTree()
    {
        var usable = message.Signals.Where(signal => signal.OwnFault is null).ToList();
        var children = usable.Where(signal => signal.Conditions.Count > 0).ToLookup(signal => signal.Conditions[0].Switch);
        foreach (var (root, index) in usable.Where(signal => signal.IsSwitch && signal.Conditions.Count == 0)
            .Select((root, index) => (root, index)))
        {
            output.Write(index == 0 ? "\nMultiplexing\n" : "");
            WriteBranch(root, children, "  ");
        }
    }

    private void WriteBranch(Signal signal, ILookup<Signal, Signal> children, string indent)
    {
        Line($"{indent}{signal}{string.Concat(signal.Conditions.Skip(1).Select(condition => $" (and {condition})"))}");
        foreach (var page in children[signal].OrderBy(child => child.Conditions[0].Ranges[0].Low)
            .GroupBy(child => string.Join(", ", child.Conditions[0].Ranges)))
        {
            var label = page.First().Conditions[0].Ranges is [var only] && only.Low == only.High
                ? signal.Labels.FirstOrDefault(label => label.Raw == only.Low)
                : null;
            Line($"{indent}  = {page.Key}{(label is null ? "" : $" \"{label.Text}\"")}");
            foreach (var child in page)
            {
                WriteBranch(child, children, indent + "      ");
            }
        }
    }

    private void WriteDetails()
    {
        foreach (var signal in message.Signals.Where(
            signal => signal.Labels.Count > 0 || !string.IsNullOrWhiteSpace(signal.Comment) || signal.OwnFault is not null))
        {
            output.WriteLine();
            Line($"{keys[signal]}  {signal}");
            Lines("   ", signal.OwnFault?.ToString());
            Lines("   ", signal.Comment);
            foreach (var label in signal.Labels.OrderBy(label => label.Raw))
            {
                Line($"   {label.Raw} = {label.Text}");
            }
        }

        foreach (var unread in message.UnreadSignals)
        {
            output.WriteLine($"\n{unread.Fault}");
        }
    }

    private void Lines(string indent, string? text)
    {
        foreach (var line in (text ?? "").Split('\n', StringSplitOptions.RemoveEmptyEntries))
        {
            Line(indent + line);
        }
    }

    private void Line(string text) => output.WriteLine(Printable.Line(text).TrimEnd());
}
