using System;
using DbcGate.Codec;
using DbcGate.Gateway.Can;

namespace DbcGate.Firmware;

/// <summary>
/// Plays jobs, each a table and its frames, through the decoder and through two whole gateways. The same file runs on nanoCLR and on
/// the desktop, with no clock but the frames' own, so any difference in its output is the interpreter's. A script comes in parts,
/// because an array on nanoCLR holds little more than a megabyte. A part is a row of steps, each a byte and its little-endian fields.
/// </summary>
internal sealed class ReplayScript(ReplayOutput output)
{
    /// <summary>
    /// Whether CAN FD frames follow (1 byte); the table with the policy off, then the table as it is (each 4 bytes of length first).
    /// </summary>
    public const byte StartJob = 1;

    /// <summary>Time in microseconds (8 bytes), identifier (4), length as in <see cref="FrameBatch.HeadOf"/> (1), payload.</summary>
    public const byte Frame = 2;

    public const byte EndJob = 3;
    public const byte End = 4;

    private DecoderReplay? _decoder;
    private GatewayReplay? _everyFrame;
    private GatewayReplay? _policy;
    private int _at;

    public static string PartName(int part) => "script" + part.ToString();

    /// <summary>Plays one part, and returns whether another follows.</summary>
    public bool Play(byte[] part)
    {
        for (_at = 0; _at < part.Length;)
        {
            switch (part[_at++])
            {
                case StartJob:
                    Start(part);
                    break;
                case Frame:
                    Feed(part);
                    break;
                case EndJob:
                    _everyFrame!.Finish();
                    _policy!.Finish();
                    output(ReplayChannel.EndOfJob, part, 0, 0);
                    break;
                default:
                    return false;
            }
        }

        return true;
    }

    private void Start(byte[] part)
    {
        _decoder = null;
        _everyFrame = _policy = null;
        bool carriesFd = part[_at++] != 0;
        Table everyFrame = ReadTable(part);
        _decoder = new DecoderReplay(everyFrame, output);
        _everyFrame = new GatewayReplay(everyFrame, carriesFd, output, ReplayChannel.EveryFrame);
        _policy = new GatewayReplay(ReadTable(part), carriesFd, output, ReplayChannel.Policy);
    }

    private Table ReadTable(byte[] part)
    {
        byte[] table = new byte[BitConverter.ToInt32(part, _at)];
        Array.Copy(part, _at + 4, table, 0, table.Length);
        _at += 4 + table.Length;
        return Table.Load(table);
    }

    private void Feed(byte[] part)
    {
        long timeUs = BitConverter.ToInt64(part, _at);
        int id = BitConverter.ToInt32(part, _at + 8);
        int length = part[_at + 12];
        int payload = _at + 13;
        _at = payload + (length & ~FrameBatch.Fd);
        _decoder!.Feed(id, part, payload, _at - payload, timeUs);
        _everyFrame!.Feed(id, part, payload, length, timeUs);
        _policy!.Feed(id, part, payload, length, timeUs);
    }
}
