using System.Numerics;
using DbcGate.Dbc;

namespace DbcGate.Device.Tests.Decoding;

/// <summary>The decoding rules, one bit at a time and in exact arithmetic. It shares no code with the table or the decoder.</summary>
internal static class Reference
{
    /// <summary>The raw value, or null if a bit of it lies beyond the payload.</summary>
    public static BigInteger? Raw(byte[] payload, int start, int length, bool isMotorola, bool isSigned)
    {
        BigInteger raw = 0;
        for (int i = 0, bit = start; i < length; i++, bit = !isMotorola ? bit + 1 : bit % 8 == 0 ? bit + 15 : bit - 1)
        {
            if (bit / 8 >= payload.Length)
            {
                return null;
            }

            raw += (BigInteger)((payload[bit / 8] >> (bit % 8)) & 1) << (isMotorola ? length - 1 - i : i);
        }

        return isSigned && raw >> (length - 1) == 1 ? raw - (BigInteger.One << length) : raw;
    }

    /// <summary>The raw value, or null if the signal is absent.</summary>
    public static BigInteger? Raw(byte[] payload, Signal signal) =>
        signal.Conditions.All(condition =>
            Raw(payload, condition.Switch) is { } raw && condition.Ranges.Any(range => range.Low <= raw && raw <= range.High))
            ? Raw(payload, signal.StartBit, signal.Length, signal.ByteOrder == ByteOrder.Motorola, signal.IsSigned)
            : null;

    /// <summary>The physical values of a message of integer signals.</summary>
    public static Dictionary<string, DbcNumber> Values(byte[] payload, IEnumerable<Signal> signals) => signals
        .Select(signal => (Signal: signal, Raw: Raw(payload, signal)))
        .Where(pair => pair.Raw is not null)
        .ToDictionary(pair => pair.Signal.Name, pair => (new DbcNumber(pair.Raw.Value, 0) * pair.Signal.Factor) + pair.Signal.Offset);
}
