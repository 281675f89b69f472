using System;

namespace DbcGate.Gateway.Can;

/// <summary>What an SPI driver needs from a table's settings, where <see cref="Codec.SettingKey"/> explains each.</summary>
internal sealed class BusSettings(BusTiming timing)
{
    public readonly BusTiming Timing = timing;

    /// <summary>Null on a classic bus.</summary>
    public BusTiming? DataTiming;

    public bool MayTransmit;

    public bool Acknowledge;

    /// <summary>Null to let all frames pass.</summary>
    public byte[]? Filters;

    /// <summary>The pins, as a message names them.</summary>
    public string Wiring = "SCK, MOSI to SI, MISO to SO, CS and INT";

    public int FilterCount => Filters == null ? 0 : Filters.Length / 8;

    public int FilterId(int index) => BitConverter.ToInt32(Filters!, index * 8);

    public int FilterMask(int index) => BitConverter.ToInt32(Filters!, (index * 8) + 4);
}
