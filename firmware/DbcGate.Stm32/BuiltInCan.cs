using System;
using DbcGate.Codec;
using DbcGate.Gateway.Can;
using nanoFramework.Device.Can;

namespace DbcGate.Firmware;

/// <summary>CAN1, through nanoFramework.Device.Can. <see cref="FrameQueue"/> deals with that driver's faults.</summary>
internal sealed class BuiltInCan(Table table) : IEventDriver
{
    /// <summary>The driver gives up without a word after 100 ms with no free mailbox.</summary>
    private const int GaveUpMs = 90;

    private readonly CanController _controller = CanController.FromId("CAN1", new CanSettings(
        Register(table, SettingKey.BusPrescaler),
        Register(table, SettingKey.BusSegment1),
        Register(table, SettingKey.BusSegment2),
        Register(table, SettingKey.BusJumpWidth)));

    private CanMessageReceivedEventHandler? _handler;

    public void Listen(FrameQueue queue)
    {
        _handler ??= (sender, e) => queue.OnFrameEvent();
        _controller.MessageReceived += _handler;
    }

    public void Pause() => _controller.MessageReceived -= _handler;

    public byte[]? Fetch(out int id)
    {
        CanMessage? message = _controller.GetMessage();
        if (message == null)
        {
            id = 0;
            return null;
        }

        // Through a local, which makes the driver's unsigned number a signed one on nanoCLR.
        int flagged = (int)message.Id;
        if (message.IdentifierType == CanMessageIdType.EID)
        {
            flagged |= FrameId.Extended;
        }

        if (message.FrameType == CanMessageFrameType.RemoteRequest)
        {
            flagged |= FrameId.Remote;
        }

        id = flagged;
        return message.Message;
    }

    public bool Send(int id, byte[] data)
    {
        long startMs = Environment.TickCount64;
        CanMessageIdType format = (id & FrameId.Extended) != 0 ? CanMessageIdType.EID : CanMessageIdType.SID;
        _controller.WriteMessage(new CanMessage((uint)(id & FrameId.Mask), format, CanMessageFrameType.Data, data));
        return Environment.TickCount64 - startMs < GaveUpMs;
    }

    /// <summary>CanSettings takes each count less one, as the register does.</summary>
    private static byte Register(Table table, int key) => (byte)(table.Settings.Number(key, 1) - 1);
}
