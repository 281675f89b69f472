namespace DbcGate.Gateway.Policy;

/// <summary>The slots behind the lanes' own, handed out by lane and page through a hash table.</summary>
internal sealed class SlotPool
{
    private readonly Slots _slots;
    private readonly int _first;

    // By slot, less _first. The chains hold such indexes too, and end in -1; the free slots form one of their own.
    private readonly int[] _lanes;
    private readonly long[] _pages;
    private readonly int[] _chains;
    private readonly int[] _buckets;
    private int _free;
    private int _hand;

    public SlotPool(Slots slots)
    {
        _slots = slots;
        _first = slots.LaneCount;
        int count = slots.States.Length - _first;
        _lanes = new int[count];
        _pages = new long[count];
        _chains = new int[count];
        _buckets = new int[count];
        Clear();
    }

    public bool IsFull => _free < 0;

    public void Clear()
    {
        for (int i = 0; i < _chains.Length; i++)
        {
            _chains[i] = i - 1;
            _buckets[i] = -1;
        }

        _free = _chains.Length - 1;
    }

    public int LaneOf(int slot) => _lanes[slot - _first];

    /// <summary>The slot of a page, or -1.</summary>
    public int Find(int lane, long page)
    {
        int index = _buckets[Bucket(lane, page)];
        while (index >= 0 && (_pages[index] != page || _lanes[index] != lane))
        {
            index = _chains[index];
        }

        return index < 0 ? -1 : _first + index;
    }

    /// <summary>Gives a page an empty slot. The pool must not be full.</summary>
    public int Take(int lane, long page)
    {
        int index = _free;
        int bucket = Bucket(lane, page);
        _free = _chains[index];
        _chains[index] = _buckets[bucket];
        _buckets[bucket] = index;
        _lanes[index] = lane;
        _pages[index] = page;
        _slots.BeatsMs[_first + index] = 0;
        _slots.Link(lane, _first + index);
        return _first + index;
    }

    /// <summary>Takes back a slot whose frame does not wait.</summary>
    public void Release(int slot)
    {
        int index = slot - _first;
        int bucket = Bucket(_lanes[index], _pages[index]);
        if (_buckets[bucket] == index)
        {
            _buckets[bucket] = _chains[index];
        }
        else
        {
            int before = _buckets[bucket];
            while (_chains[before] != index)
            {
                before = _chains[before];
            }

            _chains[before] = _chains[index];
        }

        _chains[index] = _free;
        _free = index;
        _slots.States[slot] = SlotState.Empty;
        _slots.Unlink(_lanes[index], slot);
    }

    /// <summary>The slot of the full pool to give up: each in its turn, passing over a few whose frames wait.</summary>
    public int Victim()
    {
        int tries = 8;
        do
        {
            _hand = (_hand + 1) % _chains.Length;
        }
        while (_slots.States[_first + _hand] == SlotState.Pending && --tries > 0);

        return _first + _hand;
    }

    private int Bucket(int lane, long page) => (((int)page + (31 * lane)) & int.MaxValue) % _buckets.Length;
}
