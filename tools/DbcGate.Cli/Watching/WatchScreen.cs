namespace DbcGate.Cli.Watching;

/// <summary>Keeps a view on the terminal's second screen, and gives the first back whatever happens.</summary>
internal static class WatchScreen
{
    // The second screen, no cursor, and no wrapping of long lines; then the reverse.
    private const string Enter = "\e[?1049h\e[?25l\e[?7l";
    private const string Leave = "\e[?7h\e[?25h\e[?1049l";

    /// <summary>Returns when the user quits or the feed fails. Without a keyboard, the end of the feed ends it too.</summary>
    public static void Show(WatchView view, Task feed, HeldText notices, Terminal terminal, CancellationToken cancellation)
    {
        // Asking Spectre turns escape sequences on in Windows' old console.
        _ = Spectre.Console.AnsiConsole.Profile.Capabilities.Ansi;
        notices.Hold();
        terminal.Out.Write(Enter);
        try
        {
            var drawn = "";
            for (var tick = 0; !cancellation.IsCancellationRequested && !feed.IsFaulted
                && (terminal.InputIsTerminal || !feed.IsCompleted); tick++)
            {
                while (terminal.InputIsTerminal && Console.KeyAvailable)
                {
                    tick = 0;
                    if (!view.Press(Console.ReadKey(intercept: true)))
                    {
                        return;
                    }
                }

                if (tick % 8 == 0)
                {
                    var (width, height) = Console.WindowWidth > 0 && Console.WindowHeight > 0
                        ? (Console.WindowWidth, Console.WindowHeight)
                        : (80, 24);
                    var screen = "\e[H" + string.Join("\e[K\r\n", view.Render(width - 1, height, notices.Newest)) + "\e[K";
                    terminal.Out.Write(screen == drawn ? "" : screen);
                    drawn = screen;
                }

                cancellation.WaitHandle.WaitOne(25);
            }
        }
        finally
        {
            terminal.Out.Write(Leave);
            notices.Release();
        }
    }
}
