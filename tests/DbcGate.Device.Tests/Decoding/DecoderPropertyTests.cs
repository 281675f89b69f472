using System.Globalization;
using System.Numerics;
using System.Text;
using DbcGate.Cases;
using DbcGate.Codec;
using DbcGate.Dbc;
using DbcGate.Dbc.Coding;
using Decoder = DbcGate.Codec.Decoder;

namespace DbcGate.Device.Tests.Decoding;

public class DecoderPropertyTests
{
    private const string JsonNumber = @"^-?(0|[1-9]\d*)(\.\d*[1-9])?(e-?[1-9]\d*)?$";

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void Every_position_and_length_in_64_bytes_agrees_with_the_bit_at_a_time_decoder(bool isMotorola, bool isSigned)
    {
        var random = new Random(1);
        var full = new byte[64];
        int[] Starts(int length) => [.. Enumerable.Range(0, 512).Where(start => (isMotorola ? start ^ 7 : start) + length <= 512)];
        var dbc = new StringBuilder();
        for (var length = 1; length <= 64; length++)
        {
            dbc.Append(CultureInfo.InvariantCulture, $"BO_ {length} M{length}: 64 A\n");
            dbc.AppendJoin("", Starts(length).Select(start =>
                $" SG_ S{start} : {start}|{length}@{(isMotorola ? 0 : 1)}{(isSigned ? '-' : '+')} (1,0) [0|0] \"\" B\n"));
        }

        var table = Table.Load(Plans.Of(dbc.ToString()).Bytes());
        var decoder = new Decoder(table);
        for (var length = 1; length <= 64; length++)
        {
            random.NextBytes(full);
            foreach (var payload in new[] { full, [.. full.Select(value => (byte)~value)], full[..random.Next(64)] })
            {
                var expected = Starts(length)
                    .Select(start => (Start: start, Raw: Reference.Raw(payload, start, length, isMotorola, isSigned)))
                    .Where(value => value.Raw is not null).Select(value => $"S{value.Start}={value.Raw}");
                var count = decoder.Decode(length, payload, 0, payload.Length);
                Assert.Equal(expected, Enumerable.Range(0, count).Select(i => $"{table.SignalName(decoder.Signal(i))}={decoder.Text(i)}"));
            }
        }
    }

    [Fact]
    public void Every_position_and_length_in_one_word_agrees_with_the_bit_at_a_time_decoder()
    {
        var (random, payload) = (new Random(7), new byte[8]);
        foreach (var format in new[] { "0+", "0-", "1+", "1-" })
        {
            var (isMotorola, isSigned) = (format[0] == '0', format[1] == '-');
            for (var length = 1; length <= 64; length++)
            {
                int[] starts = [.. Enumerable.Range(0, 64).Where(start => (isMotorola ? start ^ 7 : start) + length <= 64)];
                var signals = string.Concat(starts.Select(start => $" SG_ S{start} : {start}|{length}@{format} (1,0) [0|0] \"\" B\n"));
                var decoder = new Decoder(Table.Load(Plans.Of($"BO_ 1 M: 8 A\n{signals}").Bytes()));
                random.NextBytes(payload);
                Assert.Equal(
                    starts.Select(start => $"{Reference.Raw(payload, start, length, isMotorola, isSigned)}"),
                    Enumerable.Range(0, decoder.Decode(1, payload, 0, 8)).Select(decoder.Text));
            }
        }
    }

    [Fact]
    public void A_value_as_a_double_is_what_its_text_parses_to()
    {
        var (random, payload) = (new Random(8), new byte[8]);
        for (var round = 0; round < 1000; round++)
        {
            var (factor, offset) = round % 2 == 0 ? (Number(random), Number(random)) : (new(random.Next(1, 99), -random.Next(19)), 0);
            var plan = Plans.Of($"BO_ 1 M: 8 A\n SG_ V : 0|{random.Next(1, 65)}@1- ({factor},{offset}) [-9|9] \"\" B\n"
                + " SG_ F : 0|32@1- (1,0) [0|0] \"\" B\n SG_ L : 0|2@1+ (1,0) [0|0] \"\" B\nSIG_VALTYPE_ 1 F : 1;\nVAL_ 1 L 1 \"2\";");
            var table = Table.Load((plan with { Clamp = round % 5 == 0, Labels = round % 7 == 0 }).Bytes());
            var decoder = new Decoder(table);
            random.NextBytes(payload);
            var parsed = Enumerable.Range(0, decoder.Decode(1, payload, 0, 8)).Select(decoder.Text)
                .Select(text => double.TryParse(text, CultureInfo.InvariantCulture, out var value) ? value : double.NaN);
            Assert.Equal(parsed, new DecodedNumbers(table, decoder).Read().ToArray());
        }
    }

    [Fact]
    public void A_scaled_integer_is_exact_up_to_18_digits_and_right_to_14_beyond()
    {
        var random = new Random(2);
        for (var round = 0; round < 1500; round++)
        {
            var (factor, offset, length, isSigned) = (Number(random), Number(random), random.Next(1, 65), random.Next(2) == 0);
            var decoder = DecoderOf($"0|{length}@1{(isSigned ? '-' : '+')} ({factor},{offset})");
            for (var i = 0; i < 8; i++)
            {
                var payload = BitConverter.GetBytes((random.NextInt64() << 1 >> random.Next(64)) ^ (i % 2));
                var exact = (new DbcNumber(Reference.Raw(payload, 0, length, false, isSigned).Value, 0) * factor) + offset;
                AssertRight(exact, Text(decoder, payload), 14);
            }
        }
    }

    [Fact]
    public void A_float_is_exact_up_to_18_digits_and_right_to_its_precision_beyond()
    {
        var random = new Random(3);
        for (var round = 0; round < 300; round++)
        {
            var (factor, offset) = round % 3 == 0 ? (1, 0) : (Number(random), Number(random));
            var single = DecoderOf($"0|32@1- ({factor},{offset})", "SIG_VALTYPE_ 1 V : 1;");
            for (var i = 0; i < 10; i++)
            {
                var value = i % 2 == 0
                    ? random.Next(-99999, 99999) / 64f
                    : BitConverter.Int32BitsToSingle(random.Next(0x7F800000)) * (1 - (i & 2));
                var raw = DbcNumber.Parse(((double)value).ToString("E120", CultureInfo.InvariantCulture));
                AssertRight((raw * factor) + offset, Text(single, BitConverter.GetBytes(value)), 8);
            }
        }
    }

    [Fact]
    public void An_unscaled_double_reads_back_as_itself()
    {
        var random = new Random(4);
        var decoder = DecoderOf("0|64@1- (1,0)", "SIG_VALTYPE_ 1 V : 2;");
        for (var round = 0; round < 6000; round++)
        {
            var value = (round % 3) switch
            {
                0 => BitConverter.Int64BitsToDouble(random.NextInt64(0x7FF0000000000000)),
                1 => -random.Next() / 1000.0,
                _ => Math.ScaleB(1, random.Next(-1074, 1024)),
            };
            var text = Text(decoder, BitConverter.GetBytes(value));
            Assert.Matches(JsonNumber, text);
            Assert.Equal(value, double.Parse(text, CultureInfo.InvariantCulture));
        }
    }

    [Fact]
    public void Clamping_gives_the_nearest_value_of_the_range()
    {
        var random = new Random(5);
        for (var round = 0; round < 200; round++)
        {
            DbcNumber Small() => new(random.Next(-3000, 3000), -random.Next(3));
            var (factor, offset, minimum) = (new DbcNumber(random.Next(-20, 20), -1), Small(), Small());
            var maximum = minimum + Small().Abs() + 1;
            var plan = Plans.Of($"BO_ 1 M: 1 A\n SG_ V : 0|8@1- ({factor},{offset}) [{minimum}|{maximum}] \"\" B\n") with { Clamp = true };
            var decoder = new Decoder(Table.Load(plan.Bytes()));
            for (var raw = -128; raw < 128; raw++)
            {
                var value = (raw * factor) + offset;
                Assert.Equal(value < minimum ? minimum : value > maximum ? maximum : value, DbcNumber.Parse(Text(decoder, [(byte)raw])));
            }
        }
    }

    [Fact]
    public void A_J1939_frame_is_never_decoded_by_the_definition_for_another_sender_that_has_its_own()
    {
        var plan = Plans.Of("""
            BO_ 2566856961 Left: 1 A
             SG_ V : 0|8@1+ (1,0) [0|0] "" B
            BO_ 2566856962 Right: 1 A
             SG_ V : 0|8@1+ (2,0) [0|0] "" B
            BO_ 2566857214 Any: 1 A
             SG_ V : 0|8@1+ (3,0) [0|0] "" B
            BA_DEF_ "ProtocolType" STRING ;
            BA_ "ProtocolType" "J1939";
            """);
        string NameOf(byte[] bytes, int id)
        {
            var table = Table.Load(bytes);
            var decoder = new Decoder(table);
            return decoder.Decode(FrameId.Extended | id, [1], 0, 1) == 0
                ? "unknown"
                : $"{table.MessageName(decoder.Message)} from {decoder.Source}";
        }

        Assert.Equal("Right from 2", NameOf(plan.Bytes(), 0x0CFF2102));
        Assert.Equal("Any from 9", NameOf(plan.Bytes(), 0x18FF2109));
        Assert.Equal("unknown", NameOf((plan with { Messages = [plan.Messages[0]] }).Bytes(), 0x18FF2102));
    }

    private static DbcNumber Number(Random random) => random.Next(5) switch
    {
        0 => random.Next(-2, 3),
        1 => new DbcNumber((BigInteger)random.NextInt64() * random.Next(-9999, 9999), random.Next(-40, 10)),
        _ => new DbcNumber(random.Next(-99999, 99999) >> random.Next(16), random.Next(-9, 3)),
    };

    private static Decoder DecoderOf(string signal, string more = "") =>
        new(Table.Load(Plans.Of($"BO_ 1 M: 8 A\n SG_ V : {signal} [0|0] \"\" B\n{more}\n").Bytes()));

    private static string Text(Decoder decoder, byte[] payload)
    {
        Assert.Equal(1, decoder.Decode(1, payload, 0, payload.Length));
        return decoder.Text(0);
    }

    private static void AssertRight(DbcNumber exact, string text, int digits)
    {
        Assert.Matches(JsonNumber, text);
        var isShort = BigInteger.Abs(exact.Mantissa) < BigInteger.Pow(10, 18);
        Assert.True(
            (DbcNumber.Parse(text) - exact).Abs() <= (isShort ? 0 : exact.Abs() * new DbcNumber(5, -digits - 1)), $"{text} for {exact}");
    }
}
