using DbcGate.Codec;
using DbcGate.Dbc.Tables;
using static DbcGate.Cases.VehicleTables;

namespace DbcGate.Cases;

internal static partial class HostData
{
    public static byte[] CommandTable() => Compile(Transmit + "max_per_second = 200\n");

    public static byte[] SlowCommandTable() => Compile(Transmit + "max_per_second = 3\nstart_values = true\n");

    public static byte[] ListeningTable() => Compile("");

    public static byte[] ForbiddenTable()
    {
        var plan = Load(Transmit + "[[poll]]\nrequest = 'Brakes'\nresponse = 'Seat'\n", VehicleTables.Dbc, []).Plan;
        plan.Settings.Remove(SettingKey.BusMayTransmit);
        return TableWriter.Write(plan);
    }

    public static byte[] PollTable() => Compile(Poll("['EngineSpeed', 13]", 500) + Poll("5", 600_000), ObdDbc);

    public static byte[] RetryingPollTable() => Compile(Poll("12", 500) + "retry_s = 60\n", ObdDbc);

    public static byte[] DiscoveryTable() =>
        Compile("[publish]\nprefix = 'car/{device}'\n[home_assistant]\nname = 'Mein Käfer {device}'\nexclude = 'Wide.*'\n");
}
