using DbcGate.Dbc;
using DbcGate.Dbc.Coding;

namespace DbcGate.Compiler.Source;

/// <summary>Writes the class of one message.</summary>
internal sealed class MessageSource(SourceWriter code, TypedMessage typed)
{
    private readonly Message _message = typed.Message;
    private readonly HashSet<string> _writtenPages = [];

    public void Write()
    {
        foreach (var (index, name) in typed.Classes.Index())
        {
            bool isLast = name == typed.Name;
            code.Summary(isLast
                ? Describe(_message.Name, _message.Comment)
                : $"Some signals of {_message.Name}: a nanoCLR class holds at most 255 methods.");
            var parent = index == 0 ? TypedSource.BaseClass : typed.Classes[index - 1];
            code.Open($"public {(isLast ? "sealed" : "abstract")} class {name} : {parent}");
            if (isLast)
            {
                WriteConstants();
            }

            foreach (var signal in typed.SignalsOfClass(index))
            {
                WriteMembers(signal, isLast ? "private" : "protected");
            }

            if (isLast)
            {
                WriteDecode();
                WriteEncode();
            }

            code.Close();
        }
    }

    private static string Describe(string name, string? comment) =>
        string.IsNullOrWhiteSpace(comment) ? $"{name}." : $"{name}: {comment.ReplaceLineEndings(" ").Trim()}";

    private void WriteConstants()
    {
        code.Line($"public const int FrameId = 0x{typed.FirstId:X};");
        if (typed.Range is not null)
        {
            code.Line($"public const int LastFrameId = 0x{typed.LastId:X};");
        }

        code.Line($"public const int FrameLength = {EncodingWriter.FrameLength(_message)};");
        code.Line($"public const bool FrameIsExtended = {(_message.IsExtended ? "true" : "false")};");
        code.Line($"public const bool FrameIsFd = {(_message.IsFd ? "true" : "false")};");
        code.Line($"public const int CycleTimeMs = {Math.Max(_message.CycleTimeMs ?? 0, 0)};");
        code.Gap();
        code.Line($"public {typed.Name}() {{ this.Identifier = FrameId; }}");
    }

    private void WriteMembers(TypedSignal signal, string hidden)
    {
        var page = typed.PageOf(signal);
        if (page is not null && _writtenPages.Add(page))
        {
            code.Gap();
            code.Line($"{hidden} bool {page} {{ get {{ return {typed.PageTest(signal)}; }} }}");
        }

        var (name, unit) = (signal.Signal.Name, signal.Signal.Unit);
        code.Summary(Describe(unit.Length == 0 ? name : $"{name} in {unit}", signal.Signal.Comment));
        if (signal.IsScaled)
        {
            ScaledProperty.Write(code, signal);
            code.Gap();
        }

        code.Line($"public {signal.FieldType} {signal.Field}{signal.Initialiser()};");
        var test = $"this.ReceivedLength >= {typed.NeededBytes(signal)}{(page is null ? "" : $" && this.{page}")}";
        code.Line($"public bool {signal.Has} {{ get {{ return {test}; }} }}");
        if (signal.EnumName is not null)
        {
            WriteEnum(signal);
        }
    }

    private void WriteEnum(TypedSignal signal)
    {
        var names = new NameScope("value__", signal.EnumName!);
        code.Gap();
        code.Open($"public enum {signal.EnumName} : {signal.Integer!.Name}");
        foreach (var label in signal.Bits.Labels().Values.OrderBy(label => label.Raw))
        {
            var words = NameScope.FromWords(label.Text);
            code.Line($"{names.Take(words.Length > 0 ? words : $"Value{(DbcNumber)label.Raw}")} = {(DbcNumber)label.Raw},");
        }

        code.Close();
    }

    private void WriteDecode()
    {
        code.Gap();
        code.Open("public override void Decode(byte[] data, int length)");
        code.Line("this.ReceivedLength = length;");
        WriteByPage(typed.Signals, signal => [$"if (length >= {typed.NeededBytes(signal)}) {signal.Decode()}"]);
        code.Close();
    }

    private void WriteEncode()
    {
        var signals = typed.Signals.Where(signal => typed.NeededBytes(signal) <= EncodingWriter.FrameLength(_message)).ToList();
        var written = new int[64];
        code.Gap();
        code.Open("public override int Encode(byte[] data)");
        foreach (var local in signals.Select(signal => signal.Signal.Length > 32 ? "long wide;" : "int raw;").Distinct())
        {
            code.Line(local);
        }

        code.Line("global::System.Array.Clear(data, 0, FrameLength);");
        WriteByPage(signals, signal => signal.Encode(written));
        code.Line("return FrameLength;");
        code.Close();
    }

    private void WriteByPage(IEnumerable<TypedSignal> signals, Func<TypedSignal, IEnumerable<string>> statements)
    {
        code.Open("unchecked");
        foreach (var page in signals.GroupBy(typed.PageOf))
        {
            if (page.Key is not null)
            {
                code.Open($"if (this.{page.Key})");
            }

            foreach (var statement in page.SelectMany(statements))
            {
                code.Line(statement);
            }

            if (page.Key is not null)
            {
                code.Close();
            }
        }

        code.Close();
    }
}
