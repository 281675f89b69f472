using System;

namespace DbcGate.Codec;

/// <summary>Turns a table's bytes into a <see cref="Layout"/>. What it accepts can be decoded without any further check.</summary>
internal sealed class TableReader
{
    private readonly TableCursor _cursor;
    private readonly Layout _layout;
    private readonly int[] _names;
    private readonly int[] _pacesMs;
    private readonly bool _isFirstFormat;
    private readonly int _mostBytes;
    private int _group;
    private int _signal;
    private int _switch;
    private int _case;
    private bool _anyWide;

    private TableReader(TableCursor cursor, bool isFirstFormat)
    {
        _cursor = cursor;
        _isFirstFormat = isFirstFormat;
        _mostBytes = isFirstFormat ? TableFormat.MaxPayloadBytes : TableFormat.MaxMessageBytes;
        int flags = cursor.Number(0, isFirstFormat ? 3 : 7);
        var scales = new Scales(cursor);
        int messages = cursor.Count();
        TableCursor.Require(messages <= TableFormat.MaxMessages, "it has too many messages");
        _layout = new Layout(flags, messages, cursor.Count(), cursor.Count(), cursor.Count(), cursor.Count(), scales);
        _names = new int[messages + _layout.Lows.Length];
        _pacesMs = new int[2 * messages];
    }

    public static Table Read(byte[] bytes)
    {
        CheckEnvelope(bytes);
        var cursor = new TableCursor(bytes, TableFormat.HeaderSize, bytes.Length - TableFormat.ChecksumSize);
        var settings = new Settings(cursor);
        var reader = new TableReader(cursor, bytes[4] == TableFormat.FirstVersion);
        reader.ReadMessages();
        return new Table(bytes, reader._layout, settings, reader._names);
    }

    private static void CheckEnvelope(byte[] bytes)
    {
        int body = bytes.Length - TableFormat.ChecksumSize;
        if (body < TableFormat.HeaderSize || BitConverter.ToInt32(bytes, 0) != TableFormat.Magic)
        {
            throw new TableException("This is not a dbcgate table.");
        }

        TableCursor.Require(BitConverter.ToInt32(bytes, 5) == bytes.Length, "it is not as long as it says");
        TableCursor.Require(BitConverter.ToInt32(bytes, body) == Crc32.Of(bytes, body), "its checksum is wrong");
        int version = bytes[4];
        if (version < TableFormat.FirstVersion || version > TableFormat.Version)
        {
            throw new TableException("The table has format " + version.ToString() + ", which needs a later version of dbcgate.");
        }
    }

    private void ReadMessages()
    {
        Layout layout = _layout;
        for (int message = 0; message < layout.MessageCount; message++)
        {
            ReadMessage(message);
        }

        layout.Ids[layout.MessageCount] = -1;
        layout.Index = new IdIndex(layout, _cursor);
        bool groupsWhole = _group == layout.GroupBytes.Length && _signal == layout.Lows.Length;
        bool switchesWhole = _switch == layout.SwitchSignals.Length && _case == layout.CaseLows.Length;
        TableCursor.Require(groupsWhole && switchesWhole && _cursor.Remaining == 0, "its counts do not add up");
        if (!_anyWide)
        {
            layout.Scales.Exact = null;
        }
    }

    private void ReadMessage(int message)
    {
        Layout layout = _layout;
        TableCursor cursor = _cursor;
        layout.Ids[message] = cursor.Number(message == 0 ? 0 : layout.Ids[message - 1] + 1, FrameId.Extended | FrameId.Mask);
        int flags = cursor.Number(0, _isFirstFormat ? 31 : 255);
        layout.MessageFlags[message] = (byte)flags;
        if ((flags & TableFormat.InPieces) != 0)
        {
            layout.Transports ??= new int[layout.MessageCount];
            layout.Transports[message] = cursor.Number(1, (int)TransportKind.J1939OrFastPacket) + (cursor.Number(0, 256) << 8);
        }

        // The DBC's length of the message, which decoding does not need.
        _ = cursor.Number(0, _mostBytes);
        if (cursor.Number(0, int.MaxValue) is > 0 and int cycleMs)
        {
            (layout.CyclesMs ??= new int[layout.MessageCount])[message] = cycleMs;
        }

        ReadPace(message, flags);
        _names[message] = cursor.SkipBlock(TableFormat.MaxNameBytes);

        bool multiplexed = (flags & TableFormat.Multiplexed) != 0;
        int firstSignal = _signal;
        int groups = multiplexed ? cursor.Number(2, TableFormat.MaxSignalsInMessage + 1) : 1;
        for (int i = 0; i < groups; i++)
        {
            ReadGroup(message, i == 0 ? 0 : cursor.Number(1, TableFormat.MaxSignalsInMessage));
        }

        TableCursor.Require(_signal - firstSignal <= TableFormat.MaxSignalsInMessage, "a message has too many signals");
        layout.FirstGroups[message + 1] = _group;
        int earliest = firstSignal;
        for (int left = multiplexed ? cursor.Number(1, _signal - firstSignal) : 0; left > 0; left--)
        {
            earliest = ReadSwitch(message, firstSignal, earliest) + 1;
        }

        layout.FirstSwitches[message + 1] = _switch;
    }

    private void ReadPace(int message, int flags)
    {
        bool hasPolicy = (flags & TableFormat.HasPolicy) != 0;
        bool isEvent = (flags & TableFormat.Event) != 0;
        int interval = hasPolicy ? _cursor.Number(0, int.MaxValue) : TableFormat.DefaultIntervalMs;
        int heartbeat = hasPolicy ? _cursor.Number(0, int.MaxValue) : TableFormat.DefaultHeartbeatMs;
        _pacesMs[2 * message] = isEvent ? 0 : interval;
        _pacesMs[(2 * message) + 1] = isEvent || heartbeat == 0 ? int.MaxValue : heartbeat;
        if (hasPolicy || isEvent)
        {
            _layout.PacesMs = _pacesMs;
        }
    }

    private void ReadGroup(int message, int conditions)
    {
        Layout layout = _layout;
        TableCursor.Require(_group < layout.GroupBytes.Length, "it has more groups than it says");
        int bytes = 0;
        for (int left = _cursor.Number(0, layout.Lows.Length - _signal); left > 0; left--)
        {
            int needed = ReadSignal(_signal++);
            bytes = needed > bytes ? needed : bytes;
        }

        if (bytes > layout.NeededBytes[message])
        {
            layout.NeededBytes[message] = (short)bytes;
            layout.MostWords = bytes > 8 * layout.MostWords ? (bytes + 7) >> 3 : layout.MostWords;
        }

        layout.GroupBytes[_group] = (short)bytes;
        layout.GroupConditions[_group] = (short)conditions;
        layout.FirstSignals[++_group] = _signal;
    }

    /// <summary>Returns how long a frame must be to hold the signal.</summary>
    private int ReadSignal(int signal)
    {
        Layout layout = _layout;
        TableCursor cursor = _cursor;
        int flags = cursor.Number(0, _isFirstFormat ? 31 : 127);
        int low = cursor.Number(0, (8 * _mostBytes) - 1);
        int length = cursor.Number(1, 64);
        int scale = cursor.Number(0, layout.Scales.Decimals.Length - 1);
        int room = (flags & TableFormat.Motorola) != 0 ? (low & ~7) + 8 - (low & 7) : (8 * _mostBytes) - low;
        bool isFloat = (flags & TableFormat.Float) != 0;
        bool possible = !isFloat || ((length == 32 || length == 64) && (flags & TableFormat.Signed) == 0);
        TableCursor.Require(length <= room && possible, "a signal has an impossible length");
        if (isFloat || !layout.Scales.Fits(scale, length))
        {
            flags |= TableFormat.Wide;
            _anyWide = true;
        }

        layout.SignalFlags[signal] = (byte)flags;
        layout.Lows[signal] = (short)low;
        layout.Lengths[signal] = (byte)length;
        layout.SignalScales[signal] = (ushort)scale;
        _names[layout.MessageCount + signal] = cursor.SkipBlock(TableFormat.MaxNameBytes);
        if ((flags & TableFormat.HasExtra) != 0)
        {
            layout.Extras ??= new SignalExtra[layout.Lows.Length];
            layout.Extras[signal] = SignalExtra.Read(cursor, cursor.Number(0, _isFirstFormat ? 15 : 47));
        }

        int textBytes = layout.Extras?[signal] is SignalExtra extra ? extra.TextBytes : 0;
        bool isSoundText = flags == (TableFormat.Text | TableFormat.HasExtra) && (low & 7) == 0 && 8 * textBytes <= room;
        TableCursor.Require(textBytes == 0 ? (flags & TableFormat.Text) == 0 : isSoundText, "a text is out of place");
        return layout.BytesFor(signal);
    }

    /// <summary>Returns the switch's signal. Switches ascend, and select only later groups, so there can be no circle.</summary>
    private int ReadSwitch(int message, int firstSignal, int earliest)
    {
        Layout layout = _layout;
        TableCursor cursor = _cursor;
        TableCursor.Require(_switch < layout.SwitchSignals.Length, "it has more switches than it says");
        int signal = firstSignal + cursor.Number(earliest - firstSignal, _signal - firstSignal - 1);
        int root = layout.FirstGroups[message];
        int group = root;
        while (layout.FirstSignals[group + 1] <= signal)
        {
            group++;
        }

        int first = _case;
        for (int left = cursor.Number(0, layout.CaseLows.Length - _case); left > 0; left--, _case++)
        {
            long low = layout.CaseLows[_case] = cursor.Signed();
            long high = layout.CaseHighs[_case] = low + cursor.Bits();
            layout.CaseGroups[_case] = root + cursor.Number(group - root + 1, _group - root - 1);
            TableCursor.Require(high >= low && (_case == first || low >= layout.CaseLows[_case - 1]), "cases are out of order");
            if (_case > first && low <= layout.CaseHighs[_case - 1])
            {
                layout.SwitchOverlaps[_switch] = true;
            }
        }

        layout.SwitchSignals[_switch] = signal;
        layout.SwitchGroups[_switch] = group;
        layout.FirstCases[++_switch] = _case;
        return signal;
    }
}
