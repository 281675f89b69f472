using DbcGate.Dbc.Syntax;

namespace DbcGate.Dbc;

/// <summary>A multiplex marker for which no switch was found, and what was reported about it.</summary>
internal sealed record UnresolvedMarker(Marker Marker, Diagnostic? Fault);
