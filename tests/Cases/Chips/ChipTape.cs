using System;
using DbcGate.Gateway.Can;

namespace DbcGate.Cases;

/// <summary>Records a chip's answers and plays them again, so that a measurement sees the driver without the model.</summary>
internal sealed class ChipTape(ChipModel chip) : ISpiPort, IInterruptLine
{
    private readonly byte[][] _replies = new byte[256][];
    private readonly bool[] _levels = new bool[256];
    private int _reply;
    private int _level;
    private bool _playing;

    public bool IsActive => _playing ? _levels[_level++] : _levels[_level++] = chip.IsActive;

    /// <summary>Goes back to the start of the tape.</summary>
    public void Rewind(bool play)
    {
        _reply = _level = 0;
        _playing = play;
    }

    public void Transfer(byte[] write, byte[] read, int count)
    {
        if (!_playing)
        {
            chip.Transfer(write, _replies[_reply] = new byte[count], count);
        }

        Array.Copy(_replies[_reply++], read, count);
    }

    public void Write(byte[] data, int count)
    {
        if (!_playing)
        {
            chip.Write(data, count);
        }
    }

    public void Wait(int timeoutMs) => chip.Wait(timeoutMs);
}
