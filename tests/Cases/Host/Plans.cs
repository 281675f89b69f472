using DbcGate.Dbc;
using DbcGate.Dbc.Tables;

namespace DbcGate.Cases;

/// <summary>Tables from a few lines of DBC.</summary>
internal static class Plans
{
    public static TablePlan Of(string dbc)
    {
        var database = Database.Parse("VERSION \"\"\nNS_ :\nBS_:\nBU_: A B\n" + dbc);
        var errors = database.Diagnostics.Where(diagnostic => diagnostic.Severity == Severity.Error);
        Check.Equal("", string.Join(" ", errors), "errors in the DBC");
        return TablePlan.Of(database);
    }

    public static TablePlan With(this TablePlan plan, int key, long number)
    {
        plan = plan with { Settings = plan.Settings.Copy() };
        plan.Settings.Set(key, number);
        return plan;
    }

    public static TablePlan With(this TablePlan plan, string message, Func<MessagePlan, MessagePlan> change) =>
        plan with { Messages = [.. plan.Messages.Select(one => one.Message.Name == message ? change(one) : one)] };

    public static MessagePlan WithDeadband(this MessagePlan plan, DbcNumber deadband) =>
        plan with { Signals = [.. plan.Signals.Select(signal => signal.Signal.IsSwitch ? signal : signal with { Deadband = deadband })] };

    public static byte[] Bytes(this TablePlan plan) => TableWriter.Write(plan);
}
