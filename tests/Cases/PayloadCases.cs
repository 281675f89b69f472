namespace DbcGate.Cases;

[Cases]
public static class PayloadCases
{
    [Case]
    public static void An_entry_past_64_KB_arrives_whole()
    {
        byte[] entry = CaseData.Bytes("LargeEntry");

        Check.Equal(70_000, entry.Length, "length");
        for (int i = 0; i < entry.Length; i += 97)
        {
            Check.Equal(i % 251, entry[i], "a byte");
        }
    }

    [Case]
    public static void An_empty_entry_is_an_empty_array() => Check.Equal(0, CaseData.Bytes("EmptyEntry").Length, "length");
}
