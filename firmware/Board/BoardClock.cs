using System;

namespace DbcGate.Firmware;

/// <summary>The board's date, which the runtime sets by NTP some time after the network comes up.</summary>
internal static class BoardClock
{
    private const long UnixEpochTicks = 621_355_968_000_000_000;

    /// <summary>The start of 2025. An unset clock starts years before it.</summary>
    private const long EarliestDateUs = 1_735_689_600_000_000;

    public static bool KnowsDate => TimeUs >= EarliestDateUs;

    /// <summary>Unix time, or the time since the start while the date is unknown.</summary>
    public static long TimeUs
    {
        get
        {
            long unixUs = (DateTime.UtcNow.Ticks - UnixEpochTicks) / 10;
            return unixUs >= EarliestDateUs ? unixUs : Environment.TickCount64 * 1000;
        }
    }
}
