using DbcGate.Dbc.Syntax;

namespace DbcGate.Dbc.Reports;

// The fields of each kind of object.
internal sealed partial class JsonExport
{
    private void Write(Message message)
    {
        Common(message);
        json.WriteNumber("id", message.Id);
        json.WriteBoolean("extended", message.IsExtended);
        json.WriteBoolean("fd", message.IsFd);
        json.WriteBoolean("j1939", message.IsJ1939);
        json.WriteNumber("length", message.Length);
        Number("cycleTimeMs", message.CycleTimeMs);
        Texts("senders", message.Senders);
        Fault(message.Fault);
        Objects("signals", message.Signals, Write);
        Objects("signalGroups", message.SignalGroups, group =>
        {
            json.WriteString("name", group.Name);
            Position(group.Position);
            json.WriteNumber("repetitions", group.Repetitions);
            Texts("signals", group.Signals.Select(signal => signal.Name));
        });
    }

    private void Write(Signal signal)
    {
        Common(signal);
        json.WriteNumber("startBit", signal.StartBit);
        Write(signal.Format);
        Word("valueKind", signal.ValueKind);
        Number("startValue", signal.StartValue);
        json.WriteString("signalType", signal.Type?.Name);
        Texts("receivers", signal.Receivers);
        json.WriteBoolean("switch", signal.IsSwitch);
        Objects("conditions", signal.Conditions, condition =>
        {
            json.WriteString("switch", condition.Switch.Name);
            Objects("ranges", condition.Ranges, range =>
            {
                json.WriteNumber("low", range.Low);
                json.WriteNumber("high", range.High);
            });
        });
        Labels(signal.Labels);
        Fault(signal.Fault);
    }

    private void Write(SignalFormat format)
    {
        json.WriteNumber("length", format.Length);
        Word("byteOrder", format.ByteOrder);
        json.WriteBoolean("signed", format.IsSigned);
        Number("factor", format.Factor);
        Number("offset", format.Offset);
        Number("minimum", format.Range.Minimum);
        Number("maximum", format.Range.Maximum);
        json.WriteString("unit", format.Unit);
    }

    private void Write(ValueTable table)
    {
        json.WriteString("name", table.Name);
        Position(table.Position);
        Labels(table.Labels);
    }

    private void Write(EnvironmentVariable variable)
    {
        Common(variable);
        Word("type", variable.Type);
        Number("minimum", variable.Minimum);
        Number("maximum", variable.Maximum);
        json.WriteString("unit", variable.Unit);
        Number("initialValue", variable.InitialValue);
        json.WriteNumber("id", variable.Id);
        Word("access", variable.Access);
        json.WriteNumber("dataSize", variable.DataSize);
        Texts("nodes", variable.Nodes);
        Labels(variable.Labels);
    }

    private void Write(SignalType type)
    {
        json.WriteString("name", type.Name);
        Position(type.Position);
        Write(type.Statement.Format);
        Number("defaultValue", type.DefaultValue);
        json.WriteString("valueTable", type.ValueTable);
    }

    private void Write(AttributeDefinition definition)
    {
        json.WriteString("name", definition.Name);
        Position(definition.Position);
        Word("target", definition.Target);
        Word("type", definition.Type);
        Number("minimum", definition.Minimum);
        Number("maximum", definition.Maximum);
        Texts("choices", definition.Choices);
        Value("default", definition.Default);
    }

    private void Write(Relation relation)
    {
        Word("target", relation.Attributes.Target);
        json.WriteString("node", relation.Node.Name);
        json.WriteString("message", (relation.Target as Message ?? (relation.Target as Signal)?.Message)?.Name);
        json.WriteString("signal", (relation.Target as Signal)?.Name);
        json.WriteString("environmentVariable", (relation.Target as EnvironmentVariable)?.Name);
        Attributes(relation.Attributes);
    }

    private void Fault(Diagnostic? fault) => Optional("fault", fault, found =>
    {
        json.WriteString("code", found.Code);
        json.WriteString("message", found.Message);
    });
}
