using System.Text;

namespace DbcGate.Cli.Watching;

/// <summary>Standard error, which can be held back while a live screen would be spoilt by it.</summary>
internal sealed class HeldText(TextWriter target) : TextWriter
{
    private const int MaxHeld = 1000;

    private readonly Lock _lock = new();
    private Queue<string>? _held;

    public override Encoding Encoding => target.Encoding;

    /// <summary>The last line that was held back.</summary>
    public string Newest { get; private set; } = "";

    public override void Write(char value) => target.Write(value);

    public override void WriteLine(string? value)
    {
        lock (_lock)
        {
            if (_held is null)
            {
                target.WriteLine(value);
                return;
            }

            _held.Enqueue(Newest = value ?? "");
            if (_held.Count > MaxHeld)
            {
                _held.Dequeue();
            }
        }
    }

    public void Hold()
    {
        lock (_lock)
        {
            _held ??= [];
        }
    }

    public void Release()
    {
        lock (_lock)
        {
            _held?.ToList().ForEach(target.WriteLine);
            _held = null;
        }
    }
}
