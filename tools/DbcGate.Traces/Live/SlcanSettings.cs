namespace DbcGate.Traces.Live;

/// <summary>How an SLCAN adapter is put on the bus.</summary>
internal sealed record SlcanSettings(int BitRate, BusRole Role)
{
    /// <summary>
    /// The rates of the commands S0 to S8. S7 is 800 kbit/s on Lawicel's adapters and the USBtin, and 750 on the CANable.
    /// </summary>
    public static readonly int[] BitRates = [10_000, 20_000, 50_000, 100_000, 125_000, 250_000, 500_000, 800_000, 1_000_000];

    /// <summary>The CANable 2's data rates, Y2 and Y5.</summary>
    public static readonly int[] DataBitRates = [2_000_000, 5_000_000];

    public int? DataBitRate { get; init; }

    /// <summary>How long an adapter has to answer a command before it is taken for one that never does.</summary>
    public TimeSpan ReplyTimeout { get; init; } = TimeSpan.FromMilliseconds(250);

    /// <summary>The digit of the S command, or -1.</summary>
    public int BitRateCode => Array.IndexOf(BitRates, BitRate == 750_000 ? 800_000 : BitRate);
}
