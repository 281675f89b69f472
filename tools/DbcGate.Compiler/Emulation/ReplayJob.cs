using DbcGate.Codec;
using DbcGate.Dbc.Tables;

namespace DbcGate.Compiler.Emulation;

/// <summary>A plan's two tables, and the frames to play through them.</summary>
internal sealed class ReplayJob
{
    public ReplayJob(TablePlan plan, IReadOnlyList<ReplayFrame> frames)
    {
        var everyFrame = plan.Settings.Copy();
        everyFrame.Set(SettingKey.EveryFrame, 1);
        everyFrame.Set(SettingKey.UdpRaw, 0);
        EveryFrameTable = TableWriter.Write(plan with { Settings = everyFrame });
        PolicyTable = TableWriter.Write(plan);
        Frames = frames;
    }

    /// <summary>With the policy off, so that the gateway formats every frame.</summary>
    public byte[] EveryFrameTable { get; }

    public byte[] PolicyTable { get; }

    public IReadOnlyList<ReplayFrame> Frames { get; }
}
