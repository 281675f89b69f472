using DbcGate.Dbc.Tables;

namespace DbcGate.Compiler;

/// <summary>Stores only what a gateway file gives, so that the defaults live in one place: the firmware.</summary>
internal static class GivenSettings
{
    public static void SetGiven(this TableSettings settings, int key, string? text)
    {
        if (text is not null)
        {
            settings.Set(key, text);
        }
    }

    public static void SetGiven(this TableSettings settings, int key, int? number)
    {
        if (number is { } given)
        {
            settings.Set(key, given);
        }
    }

    public static void SetGiven(this TableSettings settings, int key, bool? flag) => settings.SetGiven(key, flag is true ? 1 : (int?)null);
}
