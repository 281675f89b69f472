using DbcGate.Dbc;

namespace DbcGate.Compiler;

/// <summary>
/// One table of a TOML file, read by type. A getter gives null for a key that is absent, and also for a bad value, which it reports.
/// Asking for a key makes it known; <see cref="ReportUnknownKeys"/> reports the rest, so readers ask for every key that they allow.
/// No message repeats a value of the wrong type or of an unknown key: it could be a secret.
/// </summary>
internal sealed class TomlSection(string name, SourcePosition position, ICollection<Diagnostic> diagnostics)
{
    private readonly OrderedDictionary<string, (SourcePosition Key, TomlValue Value)> _entries = [];
    private readonly List<string> _known = [];
    private readonly List<TomlSection> _opened = [];

    /// <summary>The dotted name, such as "mqtt"; empty for the top of the file.</summary>
    public string Name { get; } = name;

    public SourcePosition Position { get; } = position;

    /// <summary>Where this file's errors and warnings go.</summary>
    public ICollection<Diagnostic> Diagnostics { get; } = diagnostics;

    /// <summary>The keys that are present, in file order.</summary>
    public IEnumerable<string> Keys => _entries.Keys;

    /// <summary>Reads a whole file. A syntax error is reported, and gives null.</summary>
    public static TomlSection? Parse(string text, string path, ICollection<Diagnostic> diagnostics) =>
        new TomlReader(path, diagnostics).Read(text);

    public bool Has(string key) => _entries.ContainsKey(key);

    /// <summary>The place of a key's value, or of this section if the key is absent.</summary>
    public SourcePosition PositionOf(string key) => _entries.TryGetValue(key, out var entry) ? entry.Value.Position : Position;

    public void Error(string key, string code, string message) => Error(PositionOf(key), code, message);

    public void Error(SourcePosition at, string code, string message) => Diagnostics.Add(new Diagnostic(Severity.Error, code, message, at));

    public void Warn(string key, string code, string message) =>
        Diagnostics.Add(new Diagnostic(Severity.Warning, code, message, PositionOf(key)));

    /// <summary>Reports the key if it is absent; <paramref name="example"/> is a value as TOML writes it.</summary>
    public bool Require(string key, string example)
    {
        if (!Has(key))
        {
            Error(key, GatewayCode.MissingKey, $"'{key}' is missing{Where}; add a line such as {key} = {example}");
        }

        return Has(key);
    }

    /// <summary>A value of any type, for keys that take several.</summary>
    public TomlValue? Value(string key)
    {
        _known.Add(key);
        return _entries.TryGetValue(key, out var entry) ? entry.Value : null;
    }

    public string? Text(string key) => Typed(key, "text in quotes", content => content as string);

    public bool? Flag(string key) => Typed(key, "true or false", content => content as bool?);

    public int? Integer(string key, int minimum, int maximum) =>
        Typed(key, $"a whole number from {minimum} to {maximum}", content =>
            content is long number && number >= minimum && number <= maximum ? (int?)number : null);

    /// <summary>A number exactly as it is written.</summary>
    public DbcNumber? Number(string key) =>
        Typed(key, "a number", content => content is long whole ? (DbcNumber)whole : content as DbcNumber?);

    /// <summary>One of <paramref name="choices"/>, as it is spelled there; the file may use any case.</summary>
    public string? Choice(string key, params IReadOnlyList<string> choices)
    {
        if (Text(key) is not { } text)
        {
            return null;
        }

        var found = choices.FirstOrDefault(choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase));
        if (found is null)
        {
            var nearest = Nearest.Of(text, choices) is { } near ? $" (did you mean '{near}'?)" : "";
            Error(key, GatewayCode.BadValue, $"'{key}' cannot be '{text}'{nearest}; use one of {string.Join(", ", choices)}");
        }

        return found;
    }

    /// <summary>A list of strings, or a single one.</summary>
    public IReadOnlyList<TomlText>? Texts(string key) =>
        Typed(key, "a list of texts in quotes, such as [\"A\", \"B\"]", content => content switch
        {
            string text => [new TomlText(text, PositionOf(key))],
            List<TomlValue> items when items.All(item => item.Content is string) =>
                items.ConvertAll(item => new TomlText((string)item.Content!, item.Position)),
            _ => null,
        });

    public TomlSection? Section(string key)
    {
        var section = Typed(key, $"a section, [{Qualify(key)}]", content => content as TomlSection);
        _opened.AddRange(section is null ? [] : [section]);
        return section;
    }

    /// <summary>For a section whose keys are all optional. Even while it is absent, a misplaced key of it is recognised.</summary>
    public TomlSection SectionOrEmpty(string key)
    {
        var section = Section(key) ?? new TomlSection(Qualify(key), Position, Diagnostics);
        _opened.Add(section);
        return section;
    }

    /// <summary>The sections headed <c>[[key]]</c>; none if the key is absent.</summary>
    public IReadOnlyList<TomlSection> Sections(string key)
    {
        var sections = Typed(key, $"a list of sections, each headed [[{Qualify(key)}]]", content =>
            content is List<TomlValue> items && items.All(item => item.Content is TomlSection)
                ? items.ConvertAll(item => (TomlSection)item.Content!)
                : null);
        _opened.AddRange(sections ?? []);
        return sections ?? [];
    }

    /// <summary>
    /// Reports the keys that nobody asked for, here and in every section that was opened. Call it once, last, on the top.
    /// </summary>
    public void ReportUnknownKeys() => ReportUnknownKeys(this);

    internal string Qualify(string key) => Name.Length == 0 ? key : $"{Name}.{key}";

    internal TomlValue GetOrAdd(string key, SourcePosition at, Func<TomlValue> create)
    {
        if (!_entries.TryGetValue(key, out var entry))
        {
            _entries.Add(key, entry = (at, create()));
        }

        return entry.Value;
    }

    private string Where => Name.Length == 0 ? " at the top of the file" : $" in [{Name}]";

    private void ReportUnknownKeys(TomlSection top)
    {
        foreach (var (key, (at, value)) in _entries.Where(entry => !_known.Contains(entry.Key)))
        {
            if (SecretIn(key, at, value) is { } secret)
            {
                Error(secret, GatewayCode.Secret, Secrets.Advice);
                continue;
            }

            var what = value.Content is TomlSection ? $"unknown section [{Qualify(key)}]" : $"unknown key '{key}'{Where}";
            Error(at, GatewayCode.UnknownKey, $"{what}; {Advice(key, top)}");
        }

        foreach (var section in _opened.Distinct())
        {
            section.ReportUnknownKeys(top);
        }
    }

    // Only unknown keys are suspected: a known table may well hold a signal called Ignition_Key.
    private static SourcePosition? SecretIn(string key, SourcePosition at, TomlValue value) => value.Content is TomlSection section
        ? section._entries.Select(entry => SecretIn(entry.Key, entry.Value.Key, entry.Value.Value))
            .FirstOrDefault(found => found is not null)
        : Secrets.Key().IsMatch(key) ? at : null;

    private string Advice(string key, TomlSection top)
    {
        if (top._opened.Prepend(top).FirstOrDefault(section => section._known.Contains(key)) is { } home)
        {
            return $"it belongs{home.Where}";
        }

        return Nearest.Of(key, _known) is { } near
            ? $"did you mean '{near}'?"
            : $"the keys here are {string.Join(", ", _known.Distinct())}";
    }

    private T? Typed<T>(string key, string expected, Func<object?, T?> convert)
    {
        if (Value(key) is not { } value)
        {
            return default;
        }

        var result = convert(value.Content);
        if (result is null)
        {
            var quoted = value.Content is string text && (bool.TryParse(text, out _) || DbcNumber.TryParse(text, out _));
            Error(key, GatewayCode.BadValue, $"'{key}' must be {expected}{(quoted ? ", without quotes" : "")}");
        }

        return result;
    }
}
