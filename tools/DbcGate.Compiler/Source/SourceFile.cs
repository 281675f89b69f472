namespace DbcGate.Compiler.Source;

/// <summary>A generated file: its path below the output folder, and its text.</summary>
internal sealed record SourceFile(string Path, string Text);
