namespace DbcGate.Compiler.Source;

/// <summary>Gives out C# identifiers that stay close to the DBC's names and differ from all others in one scope.</summary>
internal sealed class NameScope(params IEnumerable<string> reserved)
{
    private const int MaxLength = 100;

    // With the contextual ones that cannot name a type.
    private static readonly HashSet<string> s_keywords =
    [
        .. """
        abstract as base bool break byte case catch char checked class const continue decimal default delegate do double else enum event
        explicit extern false finally fixed float for foreach goto if implicit in int interface internal is lock long namespace new null
        object operator out override params private protected public readonly ref return sbyte sealed short sizeof stackalloc static string
        struct switch this throw true try typeof uint ulong unchecked unsafe ushort using virtual void volatile while
        __arglist __makeref __reftype __refvalue async await extension field file partial record required scoped
        """.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries),
    ];

    private readonly HashSet<string> _taken = [.. reserved.Select(name => name.TrimStart('@'))];

    public static bool IsNamespace(string text) =>
        text.Split('.').All(part => part.Length > 0 && !char.IsAsciiDigit(part[0]) && part.All(IsLetter) && !s_keywords.Contains(part));

    /// <summary>The words of a label run together, as in LowBeam; empty if it has no ASCII letter or digit.</summary>
    public static string FromWords(string text) => string.Concat(
        string.Concat(text.Select(letter => IsLetter(letter) ? letter : ' ')).Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select((word, index) => (index > 0 && char.IsAsciiDigit(word[0]) ? "_" : "") + char.ToUpperInvariant(word[0]) + word[1..]));

    /// <summary>A free identifier. A type in small letters gets an @, because C# keeps such names for future keywords.</summary>
    public string Take(string wanted, bool isType = false)
    {
        var stem = string.Concat(wanted.TrimStart('@').Take(MaxLength).Select(letter => IsLetter(letter) ? letter : '_'));
        stem = stem is "" or [>= '0' and <= '9', ..] or ['g' or 's', 'e', 't', '_', ..] ? "_" + stem : stem;
        var name = stem;
        for (int number = 2; !_taken.Add(name); number++)
        {
            name = $"{stem}_{number}";
        }

        return s_keywords.Contains(name) || (isType && name.All(char.IsAsciiLetterLower)) ? "@" + name : name;
    }

    private static bool IsLetter(char letter) => char.IsAsciiLetterOrDigit(letter) || letter == '_';
}
