using System.IO.Pipes;
using System.Text.RegularExpressions;
using DbcGate.Cli.Watching;
using DbcGate.Dbc;

namespace DbcGate.Cli.Tests.Bench;

public class WatchTests
{
    private static readonly Database Car = Database.Load(Places.Sample("ev.dbc"));

    [Fact]
    public async Task Without_a_terminal_the_last_table_shows_values_rates_changes_and_staleness()
    {
        var drive = Enumerable.Range(0, 100).Select(step => $"({step * 0.02:F6}) can0 100#{step:X2}0000030000\n".Replace(',', '.'));
        var log = "(0.0) can0 200#6332001DC400\n(0.1) can0 200#6332001DC400\n" + string.Concat(drive);

        var run = await Tool.RunWith(log, default, "watch", Places.Sample("ev.dbc"), "--filter", "speed gear battery.*volt");

        Assert.Equal(
            [
                "Message Signal Value Unit Label Rate/s Age/s",
                "Battery PackVoltage 63.48 V 10 1.9 stale",
                "Drive Speed 0.99 * km/h 50 0.0",
                " Gear 3 Drive 50 0.0",
            ],
            run.Lines.Select(line => Regex.Replace(line, " +", " ")));
    }

    [Fact]
    public async Task A_pipe_that_stays_silent_does_not_outlast_the_given_time()
    {
        using var writer = new AnonymousPipeServerStream(PipeDirection.Out);
        using var silent = new AnonymousPipeClientStream(PipeDirection.In, writer.ClientSafePipeHandle);

        var run = await Tool.RunIn([], silent, default, "watch", Places.Sample("ev.dbc"), "--for", "0.01");

        Assert.Equal(0, run.ExitCode);
        Assert.StartsWith("Message ", Assert.Single(run.Lines));
    }

    [Fact]
    public void Keys_filter_scroll_hold_and_quit()
    {
        var board = new WatchBoard(() => 0, (_, _) => false);
        Car["BatteryCells"].Signals.ToList().ForEach(signal => board.Update(signal.Message, signal, new("can0", -1), "1", false, 0));
        var view = new WatchView(board, "source", "", inColor: false);

        Assert.Contains("rows 1-5 of 21", Screen()[0]);
        view.Press(new('\0', ConsoleKey.End, false, false, false));
        Assert.Contains("rows 17-21 of 21", Screen()[0]);
        Type("/tempq");
        view.Press(new('\b', ConsoleKey.Backspace, false, false, false));
        view.Press(new('\r', ConsoleKey.Enter, false, false, false));
        Assert.Equal(("temp", 4), (view.Filter, Screen().Count(line => line.Contains("ModuleTemp"))));
        Type(" ");
        board.Update(Car["BatteryCells"], Car["BatteryCells"]["ModuleTemp1"], new("can0", -1), "77", false, 0);
        Assert.DoesNotContain("77", Screen()[2]);
        Type(" ");
        Assert.Contains("77", Screen()[2]);
        Assert.False(view.Press(new('q', ConsoleKey.Q, false, false, false)));

        string[] Screen() => [.. view.Render(80, 8, "")];

        void Type(string text) => Assert.All(text, letter => Assert.True(view.Press(new(letter, ConsoleKey.None, false, false, false))));
    }

    [Fact]
    public void Users_text_is_neither_markup_nor_escape_sequences_and_numbers_are_never_cut()
    {
        var line = new WatchLine(
            "AVeryLongMessageName", "AVeryLongSignalName", "-1234567890.123456", "[red]", "\e[2J\nx", 1, 0, false, false);

        var wide = new WatchTable(inColor: false).Render([line], 200);
        var narrow = new WatchTable(inColor: false).Render([line], 60);

        Assert.Contains("[red]", wide[1]);
        Assert.DoesNotContain('\e', wide[1]);
        Assert.Equal((2, 2), (wide.Length, narrow.Length));
        Assert.Contains("-1234567890.123456", narrow[1]);
        Assert.InRange(narrow[1].Length, 40, 60);
    }

    [Fact]
    public void A_published_label_is_shown_with_its_number()
    {
        var row = new WatchRow(Car["Drive"], Car["Drive"]["Gear"], new("car", -1));

        row.Update("Neutral", isLabel: true, 0);

        Assert.Equal(("2", "Neutral"), (row.Value, row.Label));
    }
}
