using System.Globalization;
using System.Text;
using DbcGate.Codec;
using DbcGate.Compiler.Source;
using DbcGate.Dbc;
using DbcGate.Dbc.Coding;
using DbcGate.Dbc.Tables;

namespace DbcGate.Compiler.Tests;

/// <summary>
/// A program that runs generated classes over random frames, and the check of what it prints against the table decoder.
/// For each frame it prints one line: every value, then the frame that those values encode to, having gone through the setters.
/// </summary>
internal sealed class TypedTrial
{
    private readonly TypedSource _source;
    private readonly FrameCodec _codec;
    private readonly List<(int Id, byte[] Data)> _frames = [];

    public TypedTrial(Database database, int rounds)
    {
        _source = new TypedSource(new GatewayInput("t.dbc", "t.dbc", database, TablePlan.Of(database)), []);
        _codec = new FrameCodec(database) { CheckRanges = false };
        var random = new Random(7);
        foreach (var message in _source.Messages.Select(typed => typed.Message))
        {
            for (int round = 0; round < rounds; round++)
            {
                int id = TableWriter.IdOf(message) ^ (round % 4 == 3 ? 1 << random.Next(message.IsExtended ? 29 : 11) : 0);
                _frames.Add((id, Payload(message, round, random)));
            }
        }
    }

    public string[] Sources()
    {
        var program = new StringBuilder("""
            using System;
            using Typed;

            public static class Trial
            {
                static string Hex(byte[] bytes, int count)
                {
                    char[] text = new char[2 * count];
                    for (int i = 0; i < text.Length; i++) text[i] = "0123456789ABCDEF"[(bytes[i / 2] >> (i % 2 == 0 ? 4 : 0)) & 15];
                    return count == 0 ? "" : new string(text);
                }

                static string line;

                static void Show(bool has, long raw, double physical) =>
                    line += has ? Hex(BitConverter.GetBytes(raw), 8) + ":" + Hex(BitConverter.GetBytes(physical), 8) + " " : "- ";

                static long Bits(double value) => BitConverter.DoubleToInt64Bits(value);

                public static void Main()
                {
                    byte[] frames = global::Frames.GatewayTable.Load(), data = new byte[64];
                    CanMessages messages = new CanMessages();
                    for (int at = 0; at < frames.Length; at += 5 + frames[at + 4])
                    {
                        int id = BitConverter.ToInt32(frames, at);
                        Array.Copy(frames, at + 5, data, 0, frames[at + 4]);
                        CanMessage message = messages.Decode(id & 0x1FFFFFFF, id >= 0x20000000, data, frames[at + 4]);
                        Console.WriteLine(message == null ? "unknown" : Values(message) + Hex(data, message.Encode(data)) + ".");
                    }
                }

                static string Values(CanMessage message)
                {

            """);
        foreach (var (index, typed) in _source.Messages.Index())
        {
            program.Append(CultureInfo.InvariantCulture,
                $"if (message is global::Typed.{typed.Name}) {{ var m = (global::Typed.{typed.Name})message; line = \"{index} \";\n");
            foreach (var signal in typed.Signals)
            {
                var number = signal.Number.Replace("this.", "m.");
                var raw = signal.Bits.IsFloat ? $"Bits({number})" : $"unchecked((long){number})";
                var set = signal is { IsScaled: true, Bits.IsFloat: false } && ScaledProperty.CanBeSet(signal)
                    ? $"m.{signal.Name} = (m.{signal.Name});"
                    : "";
                program.Append(CultureInfo.InvariantCulture,
                    $"{set} Show(m.{signal.Has}, {raw}, {(signal.IsScaled ? $"m.{signal.Name}" : number)});\n");
            }

            program.Append("}\n");
        }

        byte[] frames =
            [.. _frames.SelectMany(frame => BitConverter.GetBytes(frame.Id).Append((byte)frame.Data.Length).Concat(frame.Data))];
        return [_source.Write("Typed").Text, Assert.Single(TableSource.Write(frames, "Frames")).Text,
            program.Append("return line; } }").ToString()];
    }

    /// <summary>Returns how many values were compared.</summary>
    public int Check(IReadOnlyList<string> lines)
    {
        Assert.Equal(_frames.Count, lines.Count);
        int compared = 0;
        foreach (var ((id, data), line) in _frames.Zip(lines))
        {
            var expected = _codec.Decode((uint)(id & FrameId.Mask), data, id >= FrameId.Extended);
            var words = line.TrimEnd('.').Split(' ');
            var typed = line == "unknown" ? null : _source.Messages[int.Parse(words[0], CultureInfo.InvariantCulture)];
            Assert.Same(expected?.Message, typed is { Signals.Count: > 0 } ? typed.Message : null);
            if (expected is null)
            {
                continue;
            }

            var again = _codec.Decode((uint)(id & FrameId.Mask), Convert.FromHexString(words[^1]), id >= FrameId.Extended);
            foreach (var (signal, word) in typed.Signals.Zip(words.Skip(1)))
            {
                var value = expected.Find(signal.Signal.Name);
                Assert.True(value is null == (word == "-"),
                    $"{signal.Signal.Position}: present in only one decoding of {Convert.ToHexString(data)}");
                if (value is not null && !double.IsNaN(value.Physical))
                {
                    Compare(signal, value, word);
                    bool wasEncoded = data.Length >= again.Message.Length && typed.NeededBytes(signal) <= again.Message.Length;
                    Assert.True(!wasEncoded || value.Raw == again.Find(value.Name)?.Raw,
                        $"{signal.Signal.Position}: {Convert.ToHexString(data)} became {words[^1]}");
                    compared++;
                }
            }
        }

        return compared;
    }

    private static void Compare(TypedSignal signal, SignalValue value, string word)
    {
        long raw = BitConverter.ToInt64(Convert.FromHexString(word[..16]));
        double physical = BitConverter.ToDouble(Convert.FromHexString(word[17..]));
        long expected = signal.FieldType == "float"
            ? BitConverter.DoubleToInt64Bits(BitConverter.Int32BitsToSingle((int)value.Raw))
            : (long)value.Raw;
        Assert.True(expected == raw, $"{signal.Signal.Position}: raw {raw}, not {expected}");

        // The table gives a single 9 digits, and other long values 12.
        bool isLong = signal.Bits.IsFloat || value.Text.Length > 11 || value.Text.Contains('e') || signal.Signal.Factor.Exponent < -9;
        double tolerance = signal.FieldType == "float" ? 1e-6 : isLong ? 1e-11 : 0;
        double size = Math.Abs(value.Physical) + Math.Abs(signal.Signal.Offset.ToDouble());
        Assert.True(physical == value.Physical || Math.Abs(physical - value.Physical) <= tolerance * size,
            $"{signal.Signal.Position}: {physical:R}, not {value.Text}");
    }

    // Random bits seldom select a page, so most frames get the switches of some signal.
    private static byte[] Payload(Message message, int round, Random random)
    {
        var data = new byte[EncodingWriter.FrameLength(message)];
        random.NextBytes(data);
        data.AsSpan(0, round == 0 ? data.Length : 0).Fill(0xFF);
        var paged = message.Signals.Where(signal => signal.IsUsable && signal.Conditions.Count > 0).ToList();
        if (round > 0 && paged.Count > 0)
        {
            Select(paged[random.Next(paged.Count)], data, random);
        }

        return round % 5 == 2 ? data[..random.Next(data.Length + 1)] : data;
    }

    private static void Select(Signal signal, byte[] data, Random random)
    {
        foreach (var (selector, ranges) in signal.Conditions)
        {
            Select(selector, data, random);
            var range = ranges[random.Next(ranges.Count)];
            ulong value = random.Next(2) == 0 ? range.Low : range.High;
            for (int bit = 0; bit < selector.Length && selector.BytesNeeded <= data.Length; bit++)
            {
                int at = selector.FrameBit(bit);
                data[at / 8] = (byte)((data[at / 8] & ~(1 << (at % 8))) | ((int)((value >> bit) & 1) << (at % 8)));
            }
        }
    }
}
