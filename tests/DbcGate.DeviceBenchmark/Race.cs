using System;

namespace DbcGate.DeviceBenchmark;

/// <summary>Plays the ticks of a drive from the first up to the end.</summary>
internal delegate void Player(int firstTick, int endTick);

/// <summary>
/// Times several players on one drive. They take turns slice by slice, so that a busy machine slows them all alike, and each slice
/// counts with its best time: other programs disturb some slices of a round, but seldom the same in all.
/// </summary>
internal sealed class Race(int players, int ticks)
{
    private const int SliceTicks = 50;

    private readonly int[] _bestUnits = new int[players * ((ticks + SliceTicks - 1) / SliceTicks)];

    public void RunRound(Player[] field)
    {
        HeapMeter.Free();
        for (int first = 0, at = 0; first < ticks; first += SliceTicks)
        {
            int end = first + SliceTicks < ticks ? first + SliceTicks : ticks;
            foreach (Player player in field)
            {
                long start = DateTime.UtcNow.Ticks;
                player(first, end);
                int units = (int)(DateTime.UtcNow.Ticks - start);
                _bestUnits[at] = _bestUnits[at] == 0 || units < _bestUnits[at] ? units : _bestUnits[at];
                at++;
            }
        }
    }

    public long Nanoseconds(int player)
    {
        long units = 0;
        for (int at = player; at < _bestUnits.Length; at += players)
        {
            units += _bestUnits[at];
        }

        return 100 * units;
    }
}
