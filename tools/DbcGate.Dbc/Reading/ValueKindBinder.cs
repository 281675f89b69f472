using DbcGate.Dbc.Syntax;

namespace DbcGate.Dbc.Reading;

/// <summary>Applies <c>SIG_VALTYPE_</c>.</summary>
internal sealed class ValueKindBinder(Findings findings)
{
    private readonly HashSet<Signal> seen = [];

    public void Apply(ValueKindStatement statement, Signal signal)
    {
        // Tools disagree on which of 1 and 2 is which, but only one IEEE format has the signal's length.
        var kind = statement.Kind == SignalValueKind.Integer ? statement.Kind : signal.Length switch
        {
            32 => SignalValueKind.Single,
            64 => SignalValueKind.Double,
            _ => statement.Kind,
        };
        if (kind != statement.Kind)
        {
            var message = $"signal '{signal}' has {signal.Length} bits, so it is read as a {kind.ToString().ToLowerInvariant()}; "
                + $"write {(int)kind} here";
            findings.Warn(Codes.ValueKind, statement.Position, message);
        }

        if (seen.Add(signal))
        {
            // Setting the kind is how a user overrules a broken statement, which another statement may not do.
            var obstacles = signal.Obstacles;
            signal.Obstacles = null;
            signal.ValueKind = kind;
            signal.Obstacles = obstacles;
        }
        else if (kind != signal.ValueKind)
        {
            var fault = findings.Error(
                Codes.ValueKind, statement.Position, $"signal '{signal}' is given two value types, and is left out; remove one");
            Obstacle.Add(signal, statement, fault);
        }
    }
}
