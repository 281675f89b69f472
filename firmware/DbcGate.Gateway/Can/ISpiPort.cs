namespace DbcGate.Gateway.Can;

/// <summary>SPI to one chip: mode 0, 8 bits, most significant first. Each call is one selection of the chip.</summary>
internal interface ISpiPort
{
    /// <summary>
    /// Sends the first <paramref name="count"/> bytes of <paramref name="write"/> while it fills as many of <paramref name="read"/>.
    /// </summary>
    void Transfer(byte[] write, byte[] read, int count);

    /// <summary>Sends the first <paramref name="count"/> bytes.</summary>
    void Write(byte[] data, int count);
}
