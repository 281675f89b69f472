using System;

namespace DbcGate.DeviceBenchmark;

/// <summary>Measures the emulator's heap. Its blocks are 24 bytes where a device's are 12.</summary>
internal static class HeapMeter
{
    private const int BlockBytes = 24;

    private static object s_filler;

    /// <summary>Free bytes after a collection. It never compacts, which corrupts the 64-bit emulator's heap.</summary>
    public static int Free()
    {
        s_filler = null;
        int free = (int)nanoFramework.Runtime.Native.GC.Run(false);
        return free;
    }

    /// <summary>
    /// The bytes that <paramref name="work"/> allocates, garbage included, to within some hundred; -1 for more than the heap holds.
    /// nanoCLR has no such counter, but it collects only when the heap is full. So this counts the one-block objects that fit
    /// before a weak reference dies, with the work done first and without.
    /// </summary>
    public static int Allocated(Action work)
    {
        int idle = BlocksLeftAfter(null);
        int left = BlocksLeftAfter(work);
        return left == 0 ? -1 : left > idle ? 0 : (idle - left) * BlockBytes;
    }

    private static int BlocksLeftAfter(Action work)
    {
        Free();
        WeakReference canary = Canary();
        work?.Invoke();
        int blocks = 0;
        for (; canary.IsAlive; blocks++)
        {
            s_filler = new object();
        }

        return blocks;
    }

    private static WeakReference Canary() => new(new object());
}
