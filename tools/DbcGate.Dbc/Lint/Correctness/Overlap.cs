using System.Numerics;

namespace DbcGate.Dbc.Lint;

internal static class Overlap
{
    public static Rule Rule { get; } =
        new("DBC101", "overlap", "Two signals that one frame can hold share a bit.", Check);

    private static void Check(Database database, Report report)
    {
        foreach (var message in database.Messages)
        {
            var presence = new Presence();
            var earlier = new List<(Signal Signal, BigInteger Bits)>();
            foreach (var signal in message.Signals.Where(signal => signal.OwnFault is null))
            {
                var bits = Enumerable.Range(0, signal.Length).Aggregate(BigInteger.Zero, (all, bit) => all | (BigInteger.One << signal.FrameBit(bit)));
                var (other, otherBits) = earlier.Find(pair => presence.CanMeet(signal, pair.Signal) && !(pair.Bits & bits).IsZero);
                if (other is not null)
                {
                    var first = (int)BigInteger.TrailingZeroCount(bits & otherBits);
                    report.Error(
                        signal.Position,
                        $"signal '{signal}' overlaps '{other}' at bit {first} (byte {first / 8}, bit {first % 8}); "
                        + "check their start bits, lengths and byte orders, or put them on different pages");
                }

                earlier.Add((signal, bits));
            }
        }
    }
}
