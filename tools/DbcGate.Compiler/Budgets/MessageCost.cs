using DbcGate.Dbc.Tables;

namespace DbcGate.Compiler.Budgets;

internal sealed record MessageCost(MessagePlan Plan, int TableBytes, long HeapBytes);
