namespace DbcGate.DeviceBenchmark;

/// <summary>The baseline's message, which makes its JSON by joining strings.</summary>
internal sealed class PlainMessage
{
    public readonly int Id;
    public readonly string Topic;

    private readonly string _name;
    private readonly PlainSignal[] _signals;

    public PlainMessage(Reader reader)
    {
        Id = reader.Int32();
        _name = reader.Text();
        Topic = "dbcgate/" + _name;
        _signals = new PlainSignal[reader.Int32()];
        for (int i = 0; i < _signals.Length; i++)
        {
            _signals[i] = new PlainSignal(reader);
        }
    }

    /// <summary>Null if the frame yields no signal.</summary>
    public string Json(byte[] data, int offset, int length, long timeUs)
    {
        string signals = "";
        string comma = "";
        foreach (PlainSignal signal in _signals)
        {
            if (signal.IsPresent(_signals, data, offset, length))
            {
                signals += comma + "\"" + signal.Name + "\":" + signal.Value(data, offset).ToString();
                comma = ",";
            }
        }

        return comma == ""
            ? null
            : "{\"time\":" + (timeUs / 1_000_000).ToString() + "." + (timeUs % 1_000_000).ToString("D6")
                + ",\"message\":\"" + _name + "\",\"signals\":{" + signals + "}}";
    }
}
