using System;
using DbcGate.Codec;
using DbcGate.Gateway.Can;

namespace DbcGate.Gateway.Messages;

/// <summary>The message stage: finds a frame's message and sender, and gathers its payload.</summary>
/// <param name="pieces">Null unless some message is longer than a frame.</param>
internal sealed class MessageReader(Layout layout, Counters counters, IPieceReader? pieces)
{
    public readonly Arrival Arrival = new(layout.MostWords);

    /// <summary>Fills <see cref="Arrival"/> from a frame. Returns false, having counted the frame, if it brings no message.</summary>
    /// <param name="message">The message that this identifier is known to have, or -1 to look it up.</param>
    public bool Read(FrameBatch batch, int index, int message)
    {
        int id = (int)batch.Heads[index];
        int needed = message >= 0 || (message = layout.Index.Find(id)) >= 0 ? layout.NeededBytes[message] : 0;
        int flags;
        if (needed == 0 || ((flags = layout.MessageFlags[message]) & TableFormat.InPieces) != 0)
        {
            if (pieces is not null)
            {
                return pieces.Read(batch, index, message, Arrival);
            }

            counters.CountUnknown(id);
            return false;
        }

        Arrival arrival = Arrival;
        int length = arrival.Length = (int)(batch.Heads[index] >> 32) & ~FrameBatch.Fd;
        arrival.Id = id;
        arrival.Message = message;
        arrival.Sender = (flags & TableFormat.J1939) != 0 ? id & 0xFF : -1;
        arrival.Words[0] = batch.Words[index];
        for (int position = 8; position < length && position < needed; position += 8)
        {
            arrival.Words[position >> 3] = BitConverter.ToInt64(batch.Data, (index * batch.Stride) + position);
        }

        return true;
    }
}
