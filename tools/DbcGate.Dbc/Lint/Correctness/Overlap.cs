using System.Runtime.Intrinsics;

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
            var earlier = new List<(Signal Signal, Vector512<byte> Bits)>();
            foreach (var signal in message.Signals.Where(signal => signal.OwnFault is null))
            {
                var bits = BitsOf(signal);
                var (other, otherBits) = earlier.Find(pair => (pair.Bits & bits) != default && presence.CanMeet(signal, pair.Signal));
                if (other is not null)
                {
                    var first = Enumerable.Range(0, signal.Length).Select(signal.FrameBit)
                        .Where(bit => (otherBits[bit / 8] & (1 << (bit % 8))) != 0).Min();
                    report.Error(
                        signal.Position,
                        $"signal '{signal}' overlaps '{other}' at bit {first} (byte {first / 8}, bit {first % 8}); "
                        + "check their start bits, lengths and byte orders, or put them on different pages");
                }

                earlier.Add((signal, bits));
            }
        }
    }

    private static Vector512<byte> BitsOf(Signal signal)
    {
        Span<byte> frame = stackalloc byte[Limits.FrameBytes];
        for (var bit = 0; bit < signal.Length; bit++)
        {
            frame[signal.FrameBit(bit) / 8] |= (byte)(1 << (signal.FrameBit(bit) % 8));
        }

        return Vector512.Create<byte>(frame);
    }
}
