namespace DbcGate.Dbc.Tests;

public class DbcNumberTests
{
    [Theory]
    [InlineData("-0.0", "0")]
    [InlineData("+.50", "0.5")]
    [InlineData("1200.", "1200")]
    [InlineData("3.4E+038", "3.4E+38")]
    [InlineData("1e-007", "0.0000001")]
    [InlineData("-25e-13", "-2.5E-12")]
    [InlineData("18446744073709551615", "18446744073709551615")]
    public void A_number_has_one_exact_text(string text, string canonical) => Assert.Equal(canonical, DbcNumber.Parse(text).ToString());

    [Theory]
    [InlineData("")]
    [InlineData("-.")]
    [InlineData("1,5")]
    [InlineData("1e")]
    [InlineData("NaN")]
    [InlineData("1e401")]
    [InlineData("1e-999999999999")]
    public void These_are_not_read(string text) => Assert.False(DbcNumber.TryParse(text, out _));

    [Fact]
    public void No_kind_of_number_is_rounded_through_a_double()
    {
        AttributeValue[] values = [0.1f, 0.1, 0.10m, ulong.MaxValue, long.MinValue, (byte)7];
        DbcNumber[] numbers = [0.1f, (byte)7, (ushort)8, (short)-9];
        SignalInput[] inputs = [0.1f, (byte)7, (ushort)8, (short)-9];

        Assert.Equal(("0.1 7 8 -9", "0.1 7 8 -9"), (string.Join(' ', numbers), string.Join(' ', inputs)));
        Assert.Equal("0.1 0.1 0.1 18446744073709551615 -9223372036854775808 7", string.Join<AttributeValue>(' ', values));
    }

    [Fact]
    public void Arithmetic_agrees_with_decimal_and_every_double_survives()
    {
        var random = new Random(1);
        for (var i = 0; i < 2000; i++)
        {
            var (a, b) = (random.Next(-99_999, 99_999) / 1000m, random.Next(-999, 999) / 10m);
            Assert.Equal<DbcNumber>([a + b, a - b, a * b], [(DbcNumber)a + b, (DbcNumber)a - b, (DbcNumber)a * b]);
            Assert.Equal(a.CompareTo(b), Math.Sign(((DbcNumber)a).CompareTo(b)));

            var real = BitConverter.Int64BitsToDouble(random.NextInt64(0x7FF0_0000_0000_0000));
            Assert.Equal(real, ((DbcNumber)real).ToDouble());
        }
    }
}
