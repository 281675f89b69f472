using System.Numerics;
using System.Text;
using DbcGate.Codec;

namespace DbcGate.Dbc.Tables;

/// <summary>Writes numbers and blocks as <see cref="TableCursor"/> reads them.</summary>
internal sealed class TableBytes
{
    private readonly List<byte> _bytes = [];

    public void Number(long value)
    {
        for (; value >>> 7 != 0; value >>>= 7)
        {
            _bytes.Add((byte)(value | 0x80));
        }

        _bytes.Add((byte)value);
    }

    public void Signed(long value) => Number((value << 1) ^ (value >> 63));

    public void Block(ReadOnlySpan<byte> block)
    {
        Number(block.Length);
        Append(block);
    }

    public void Text(string text) => Block(Encoding.UTF8.GetBytes(text));

    public void Decimal(DbcNumber number)
    {
        List<int> limbs = [];
        for (var left = BigInteger.Abs(number.Mantissa); !left.IsZero; left /= BigNumber.Base)
        {
            limbs.Add((int)(left % BigNumber.Base));
        }

        Signed(limbs.Count * number.Mantissa.Sign);
        limbs.ForEach(limb => Number(limb));
        if (limbs.Count > 0)
        {
            Signed(number.Exponent);
        }
    }

    public void Append(ReadOnlySpan<byte> bytes) => _bytes.AddRange(bytes);

    public byte[] ToArray() => [.. _bytes];
}
