using DbcGate.Dbc;

namespace DbcGate.Traces.Live;

internal static class AdapterError
{
    public static InputException Of(string name, string message, Exception? cause = null) =>
        new($"{Printable.Line(name)}: error {TraceProblem.Adapter}: {message}", cause);
}
