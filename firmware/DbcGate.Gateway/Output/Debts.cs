using DbcGate.Gateway.Policy;

namespace DbcGate.Gateway.Output;

/// <summary>The slots whose record the broker did not get or may have forgotten, and the order in which to send them again.</summary>
internal sealed class Debts(PublishPolicy policy)
{
    private readonly bool[] _isOwed = new bool[policy.Slots.Count];
    private int _lane;

    /// <summary>False once nothing is owed.</summary>
    public bool Any;

    public void Owe(int slot) => Any = _isOwed[slot] = true;

    public void OweAll()
    {
        for (int slot = 0; slot < _isOwed.Length; slot++)
        {
            Owe(slot);
        }
    }

    public void Forgive(int slot) => _isOwed[slot] = false;

    /// <summary>
    /// Moves on from a slot that was sent again; false if it is still owed. The next newer one must follow it, so that shared signals
    /// end up newest.
    /// </summary>
    public bool MoveOn(int slot)
    {
        Slots slots = policy.Slots;
        if (_isOwed[slot])
        {
            return false;
        }

        if (slot != slots.Newest[_lane])
        {
            Owe(slots.Newer[slot]);
        }
        else
        {
            _lane = (_lane + 1) % slots.Newest.Length;
        }

        return true;
    }

    /// <summary>The slot to send next, or -1. Lanes take turns, so none is left out for ever.</summary>
    /// <param name="barredFlags">The flags of messages that must not be sent now.</param>
    public int Next(byte[] messageFlags, int barredFlags)
    {
        Slots slots = policy.Slots;
        bool isAnyBarred = false;
        for (int left = Any ? slots.Newest.Length : 0; left > 0; left--, _lane = (_lane + 1) % slots.Newest.Length)
        {
            int newest = slots.Newest[_lane];
            int slot = newest;
            do
            {
                // A frame that waits will be published anyway.
                if (_isOwed[slot = slots.Newer[slot]] && slots.Lanes[slot] != Slots.Free && policy.States[slot] != PublishPolicy.Waits)
                {
                    if ((messageFlags[slots.Frames.Messages[slot]] & barredFlags) == 0)
                    {
                        return slot;
                    }

                    isAnyBarred = true;
                }
            }
            while (slot != newest);
        }

        if (Any && !isAnyBarred)
        {
            Any = false;
            System.Array.Clear(_isOwed, 0, _isOwed.Length);
        }

        return -1;
    }
}
