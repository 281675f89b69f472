using DbcGate.Dbc;

namespace DbcGate.Compiler.Firmware;

/// <summary>A program or a package is not installed. The message is one sentence that says what to install.</summary>
internal sealed class MissingToolException(string sentence) : InputException($"dbcgate: error: {sentence}")
{
    public string Sentence { get; } = sentence;
}
