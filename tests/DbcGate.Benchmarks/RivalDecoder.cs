using System.Globalization;
using DbcGate.Codec;
using DbcGate.Traces;

namespace DbcGate.Benchmarks;

/// <summary>
/// Frames decoded by DbcParserLib, the fastest way that it offers: the payload as one 64-bit word, and the signals of each multiplex
/// page listed ahead. Reflection ends with the constructor; a signal then costs one typed delegate call.
/// </summary>
internal sealed class RivalDecoder<TSignal> : IRivalDecoder
    where TSignal : class
{
    private readonly Dictionary<int, Layout> _messages = [];
    private readonly Func<ulong, TSignal, double> _physical;
    private readonly Func<ulong, TSignal, ulong> _raw;

    public RivalDecoder(dynamic dbc, Type packer)
    {
        _physical = packer.GetMethod("RxSignalUnpack", [typeof(ulong), typeof(TSignal)])!.CreateDelegate<Func<ulong, TSignal, double>>();
        _raw = packer.GetMethod("RxStateUnpack")!.CreateDelegate<Func<ulong, TSignal, ulong>>();
        foreach (var message in dbc.Messages)
        {
            var marked = ((List<TSignal>)message.Signals).ToLookup(signal => (string?)((dynamic)signal).Multiplexing ?? "");
            TSignal[] always = [.. marked[""], .. marked["M"]];
            var pages = marked.Where(page => page.Key is ['m', _, ..]).ToDictionary(
                page => ulong.Parse(page.Key.Trim('m', 'M'), CultureInfo.InvariantCulture), page => always.Concat(page).ToArray());
            _messages[(int)message.ID | ((bool)message.IsExtID ? FrameId.Extended : 0)] = new(always, marked["M"].FirstOrDefault(), pages);
        }
    }

    public double[] Values { get; } = new double[1024];

    public int Decode(Frame frame)
    {
        if (!_messages.TryGetValue(frame.Id, out var message))
        {
            return 0;
        }

        var payload = BitConverter.ToUInt64(frame.Data);
        var signals = message.Switch is { } chooser && message.Pages.TryGetValue(_raw(payload, chooser), out var page)
            ? page
            : message.Always;
        for (var index = 0; index < signals.Length; index++)
        {
            Values[index] = _physical(payload, signals[index]);
        }

        return signals.Length;
    }

    private sealed record Layout(TSignal[] Always, TSignal? Switch, Dictionary<ulong, TSignal[]> Pages);
}
