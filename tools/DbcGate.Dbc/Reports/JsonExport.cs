using System.Text.Encodings.Web;
using System.Text.Json;

namespace DbcGate.Dbc.Reports;

/// <summary>Writes the whole model as JSON. The fields are documented, and users depend on them: add, but never rename or remove.</summary>
internal sealed partial class JsonExport(Utf8JsonWriter json)
{
    public const int FormatVersion = 1;

    /// <summary>Indented, and with text such as °C left readable.</summary>
    public static JsonWriterOptions Options =>
        new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static void Write(Database database, Stream output)
    {
        using var json = new Utf8JsonWriter(output, Options);
        new JsonExport(json).Write(database);
        json.Flush();
        output.WriteByte((byte)'\n');
    }

    private void Write(Database database)
    {
        json.WriteStartObject();
        json.WriteNumber("format", FormatVersion);
        json.WriteString("version", database.Version);
        Texts("newSymbols", database.NewSymbols);
        Number("bitRate", database.BitRate);
        Optional("bitTiming", database.BitTiming, timing =>
        {
            json.WriteNumber("bitRate", timing.BitRate);
            json.WriteNumber("register1", timing.Register1);
            json.WriteNumber("register2", timing.Register2);
        });
        json.WriteString("comment", database.Comment);
        Attributes(database.Attributes);
        Objects("nodes", database.Nodes, Common);
        Objects("messages", database.Messages, Write);
        Objects("independentSignals", database.IndependentSignals?.Signals ?? [], Write);
        Objects("valueTables", database.ValueTables, Write);
        Objects("globalLabels", database.GlobalLabels, Write);
        Objects("environmentVariables", database.EnvironmentVariables, Write);
        Objects("signalTypes", database.SignalTypes, Write);
        Objects("attributeDefinitions", database.AttributeDefinitions, Write);
        Objects("relations", database.Relations, Write);
        Objects("unknownStatements", database.UnknownStatements, statement =>
        {
            json.WriteString("text", statement.Text);
            Position(statement.Position);
        });
        json.WriteEndObject();
    }

    private void Common(DbcObject item)
    {
        json.WriteString("name", item.Name);
        Position(item.Position);
        json.WriteString("comment", item.Comment);
        Attributes(item.OwnAttributes);
    }

    private void Position(SourcePosition position)
    {
        json.WriteNumber("line", position.Line);
        json.WriteNumber("column", position.Column);
    }

    private void Attributes(AttributeSet? attributes)
    {
        json.WriteStartObject("attributes");
        foreach (var entry in attributes ?? Enumerable.Empty<AttributeEntry>())
        {
            Value(entry.Name, entry.Value);
        }

        json.WriteEndObject();
    }

    private void Labels(IReadOnlyList<ValueLabel> labels) => Objects("labels", labels, label =>
    {
        Number("raw", label.Raw);
        json.WriteString("text", label.Text);
    });

    private void Value(string name, AttributeValue? value)
    {
        if (value?.Text is { } text)
        {
            json.WriteString(name, text);
        }
        else
        {
            Number(name, value?.Number);
        }
    }

    private void Number(string name, DbcNumber? number)
    {
        json.WritePropertyName(name);
        json.WriteRawValue(number?.ToString() ?? "null", skipInputValidation: true);
    }

    private void Word(string name, Enum value) => json.WriteString(name, JsonNamingPolicy.CamelCase.ConvertName(value.ToString()));

    private void Texts(string name, IEnumerable<string> texts)
    {
        json.WriteStartArray(name);
        foreach (var text in texts)
        {
            json.WriteStringValue(text);
        }

        json.WriteEndArray();
    }

    private void Optional<T>(string name, T? item, Action<T> write)
        where T : class
    {
        if (item is null)
        {
            json.WriteNull(name);
            return;
        }

        json.WriteStartObject(name);
        write(item);
        json.WriteEndObject();
    }

    private void Objects<T>(string name, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            write(item);
            json.WriteEndObject();
            if (json.BytesPending > 1 << 16)
            {
                json.Flush();
            }
        }

        json.WriteEndArray();
    }
}
