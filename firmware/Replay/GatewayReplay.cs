using System;
using DbcGate.Codec;
using DbcGate.Gateway;

namespace DbcGate.Firmware;

/// <summary>
/// A whole gateway on a recording's clock. It takes a step every few milliseconds, so that frames come in batches as on a board.
/// </summary>
internal sealed class GatewayReplay
{
    private const int TickMs = 4;

    /// <summary>A longer silence shows nothing new, and a recording's clock may jump by years.</summary>
    private const long LongestGapUs = 60_000_000;

    /// <summary>More steps than connecting, or taking one batch, needs.</summary>
    private const int StepLimit = 1000;

    private readonly ReplayBus _bus;
    private readonly ReplayPlatform _platform;
    private long _elapsedUs;
    private bool _started;

    public GatewayReplay(Table table, bool carriesFd, ReplayOutput output, char firstChannel)
    {
        _bus = new ReplayBus(carriesFd, output, (char)(firstChannel + ReplayChannel.Bus));
        _platform = new ReplayPlatform(table.Settings.Text(SettingKey.UdpHost) != null, output, firstChannel);
        Loop = new GatewayLoop(table, _bus, _platform);
    }

    public GatewayLoop Loop { get; }

    public void Feed(int id, byte[] data, int offset, int length, long timeUs)
    {
        if (!_started)
        {
            Connect(timeUs);
        }

        long gapUs = timeUs - _platform.TimeUs;
        _elapsedUs += gapUs < 0 ? 0 : gapUs > LongestGapUs ? LongestGapUs : gapUs;
        for (long behindMs; (behindMs = (_elapsedUs / 1000) - _platform.UptimeMs) >= TickMs;)
        {
            Step();
            _platform.UptimeMs += behindMs < 4 * TickMs ? TickMs : behindMs / 4;
        }

        if (_bus.IsFull)
        {
            Step();
        }

        _platform.TimeUs = timeUs;
        _bus.Waiting.Add(id, data, offset, length, timeUs);
    }

    public void Finish()
    {
        Step();
        Loop.Finish();
    }

    private void Connect(long timeUs)
    {
        _started = true;
        _platform.TimeUs = timeUs;
        for (int step = 0; step < StepLimit && !Loop.IsReady; step++)
        {
            _platform.UptimeMs += GatewayLoop.ServiceMs;
            Loop.Step();
        }

        _elapsedUs = _platform.UptimeMs * 1000;
    }

    private void Step()
    {
        for (int step = 0; step == 0 || _bus.Waiting.Count > 0; step++)
        {
            if (step == StepLimit)
            {
                throw new InvalidOperationException("The gateway has stopped reading the bus.");
            }

            Loop.Step();
        }
    }
}
