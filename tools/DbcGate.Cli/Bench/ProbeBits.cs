using DbcGate.Dbc;

namespace DbcGate.Cli.Bench;

/// <summary>
/// A payload in the making. It knows which bits are spoken for, so that overlapping signals and rival pages wait for another frame.
/// </summary>
internal sealed class ProbeBits(int length, bool freeBit)
{
    private readonly bool?[] _bits = new bool?[length * 8];
    private readonly Dictionary<int, bool> _tried = [];
    private readonly Dictionary<Signal, ulong> _triedSwitches = [];

    public byte[] Bytes => [.. _bits.Chunk(8).Select(bits => (byte)bits.Select((bit, index) => bit ?? freeBit ? 1 << index : 0).Sum())];

    /// <summary>The ends of the ranges that select a signal, as far as the switch can hold them.</summary>
    public static ulong[] SwitchValues(SwitchCondition condition)
    {
        var bits = condition.Switch.Length - (condition.Switch.IsSigned ? 1 : 0);
        var highest = bits == 0 ? 0 : ulong.MaxValue >> (64 - bits);
        return [.. condition.Ranges.Where(range => range.Low <= highest)
            .SelectMany(range => new[] { range.Low, Math.Min(range.High, highest) }).Distinct()];
    }

    /// <summary>
    /// Sets the signal and the switches above it, or nothing. <paramref name="turn"/> picks among the values that a switch may have.
    /// </summary>
    public bool TrySet(Signal signal, ulong raw, int turn)
    {
        _tried.Clear();
        _triedSwitches.Clear();
        if (!Try(signal, raw, turn))
        {
            return false;
        }

        foreach (var (position, bit) in _tried)
        {
            _bits[position] = bit;
        }

        return true;
    }

    private bool Try(Signal signal, ulong raw, int turn)
    {
        if (signal.BytesNeeded > length || !signal.Conditions.All(condition => TrySelect(condition, turn)))
        {
            return false;
        }

        for (var index = 0; index < signal.Length; index++)
        {
            var (position, bit) = (signal.FrameBit(index), ((raw >> index) & 1) != 0);
            if ((_bits[position] ?? _tried.GetValueOrDefault(position, bit)) != bit)
            {
                return false;
            }

            _tried[position] = bit;
        }

        return true;
    }

    private bool TrySelect(SwitchCondition condition, int turn)
    {
        if (_triedSwitches.TryGetValue(condition.Switch, out var set))
        {
            return condition.Ranges.Any(range => set >= range.Low && set <= range.High);
        }

        return SwitchValues(condition) is { Length: > 0 } values
            && Try(condition.Switch, _triedSwitches[condition.Switch] = values[turn % values.Length], turn);
    }
}
