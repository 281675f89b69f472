namespace DbcGate.Dbc;

/// <summary>Input far larger than any real database, for which memory counts more than speed.</summary>
internal static class LargeInput
{
    public static bool Is(int length) => length > 16 << 20;

    /// <summary>
    /// Frees what the last step left behind. A copy of a large file takes up to 128 MB, and the collector lets several pile up.
    /// </summary>
    public static void Tidy(int length)
    {
        if (Is(length))
        {
            GC.Collect();
        }
    }
}
