using DbcGate.Dbc;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace DbcGate.Compiler;

/// <summary>Turns TOML text into <see cref="TomlSection"/>s that know where each key and value stands.</summary>
internal sealed class TomlReader(string path, ICollection<Diagnostic> diagnostics)
{
    private const int MaxLength = 1 << 20;

    public TomlSection? Read(string text)
    {
        var start = new SourcePosition(path, 1, 1);
        if (text.Length > MaxLength)
        {
            return Refuse(start, "a gateway file holds at most 1 MiB");
        }

        text = text.ReplaceLineEndings("\n");
        DocumentSyntax document;
        try
        {
            document = SyntaxParser.Parse(text, path, validate: true);
        }
        catch (Exception failure) when (failure is TomlException or ArgumentException)
        {
            return Refuse(start, $"this is not TOML: {failure.Message}");
        }

        // The parser's later errors follow from its first.
        if (document.Diagnostics.Where(found => found.Kind == DiagnosticMessageKind.Error)
            .MinBy(found => found.Span.Start.Offset) is { } error)
        {
            var at = PositionOf(error.Span);
            return Refuse(at, Explain(error.Message, text.Split('\n').ElementAtOrDefault(at.Line - 1) ?? ""));
        }

        var top = new TomlSection("", start, diagnostics);
        Fill(top, document.KeyValues);
        foreach (var table in document.Tables)
        {
            Fill(Open(top, table), table.Items);
        }

        return top;
    }

    // The parser quotes what it stumbled on, which must not be a password.
    private static string Explain(string message, string line) =>
        Secrets.Line().IsMatch(line) ? Secrets.Advice
        : line.Contains('@') ? "this line is not valid TOML; text needs quotes"
        : line.Contains('\\') ? $"{message.TrimEnd('.')}; write a path with / or in 'single quotes'"
        : line.AsSpan().ContainsAny("“”‘’") ? "TOML needs straight quotes, and this line has curly ones"
        : line.Contains('\u00A0') ? "this line has a non-breaking space, as text copied from a web page may; type an ordinary one"
        : $"not valid TOML: {message}";

    private TomlSection? Refuse(SourcePosition at, string message)
    {
        diagnostics.Add(new Diagnostic(Severity.Error, message == Secrets.Advice ? GatewayCode.Secret : GatewayCode.Syntax, message, at));
        return null;
    }

    private TomlSection Open(TomlSection top, TableSyntaxBase table)
    {
        var keys = Parts(table.Name!);
        var at = PositionOf(table.Name!.Span);
        if (table is not TableArraySyntax)
        {
            return Descend(top, keys, at);
        }

        var parent = Descend(top, keys[..^1], at);
        var section = new TomlSection(parent.Qualify(keys[^1]), at, diagnostics);
        (parent.GetOrAdd(keys[^1], at, () => new TomlValue(new List<TomlValue>(), at)).Content as List<TomlValue>)?.Add(
            new TomlValue(section, at));
        return section;
    }

    private TomlSection Descend(TomlSection section, string[] keys, SourcePosition at)
    {
        foreach (var key in keys)
        {
            var fresh = new TomlSection(section.Qualify(key), at, diagnostics);
            var content = section.GetOrAdd(key, at, () => new TomlValue(fresh, at)).Content;
            section = (content is List<TomlValue> { Count: > 0 } list ? list[^1].Content : content) as TomlSection ?? fresh;
        }

        return section;
    }

    private void Fill(TomlSection section, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (var pair in pairs)
        {
            var keys = Parts(pair.Key!);
            var at = PositionOf(pair.Key!.Span);
            var parent = Descend(section, keys[..^1], at);
            parent.GetOrAdd(keys[^1], at, () => Convert(pair.Value!, parent.Qualify(keys[^1])));
        }
    }

    private TomlValue Convert(ValueSyntax value, string name)
    {
        var at = PositionOf(value.Span);
        if (value is InlineTableSyntax table)
        {
            var section = new TomlSection(name, at, diagnostics);
            Fill(section, table.Items.Select(item => item.KeyValue!));
            return new TomlValue(section, at);
        }

        object? content = value switch
        {
            StringValueSyntax text => text.Value ?? "",
            IntegerValueSyntax whole => whole.Value,
            BooleanValueSyntax flag => flag.Value,
            FloatValueSyntax real when DbcNumber.TryParse(real.Token!.Text!.Replace("_", ""), out var exact) => exact,
            ArraySyntax array => array.Items.Select(item => Convert(item.Value!, name)).ToList(),
            _ => null,
        };
        return new TomlValue(content, at);
    }

    private SourcePosition PositionOf(SourceSpan span) => new(path, span.Start.Line + 1, span.Start.Column + 1);

    private static string[] Parts(KeySyntax key) =>
    [
        .. key.DotKeys.Select(part => part.Key).Prepend(key.Key)
            .Select(part => (part is BareKeySyntax bare ? bare.Key!.Text : ((StringValueSyntax)part!).Value) ?? ""),
    ];
}
