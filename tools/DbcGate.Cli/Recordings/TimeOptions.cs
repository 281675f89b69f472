using System.CommandLine;
using System.Globalization;
using System.Text;
using DbcGate.Traces;
using DbcGate.Traces.Text;

namespace DbcGate.Cli.Recordings;

/// <summary>The options that choose a time span.</summary>
internal sealed class TimeOptions
{
    private readonly Option<string> _from = new("--from")
    {
        Description = "Leave out earlier frames: seconds or M:SS after the first frame, a Unix time, or a date as 2024-03-12T09:15:30.",
        HelpName = "TIME",
    };

    private readonly Option<string> _to = new("--to") { Description = "Leave out later frames.", HelpName = "TIME" };

    public TimeOptions(Command command)
    {
        command.Options.Add(_from);
        command.Options.Add(_to);
    }

    public TimeWindow Window(ParseResult parsed)
    {
        var (from, to) = (Time(parsed, _from), Time(parsed, _to));
        return from > to && (from < TimeWindow.FirstUnixUs) == (to < TimeWindow.FirstUnixUs)
            ? throw new UsageException("--from is later than --to")
            : new TimeWindow(from, to);
    }

    private static long? Time(ParseResult parsed, Option<string> option)
    {
        if (parsed.GetValue(option) is not { } text)
        {
            return null;
        }

        if (text is [_, _, _, _, '-', ..] && DateTimeOffset.TryParse(
            text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var date)
            && Clock.UnixUs(date.UtcDateTime) is >= TimeWindow.FirstUnixUs and var unixUs)
        {
            return unixUs;
        }

        // A comma could be a decimal point or stand between thousands.
        var parts = text.TrimEnd('s').Split(':').Select(part => part.Contains(',') ? -1 : Numerals.Scaled(Encoding.UTF8.GetBytes(part), 6))
            .ToArray();
        return parts.Length <= 3 && parts.All(part => part >= 0 && (parts.Length == 1 || part < TimeWindow.FirstUnixUs))
            ? parts.Aggregate((sum, part) => (sum * 60) + part)
            : throw new UsageException($"{option.Name} takes a time such as 12.5, 1:30, 1700000000 or 2024-03-12T09:15:30, not '{text}'");
    }
}
