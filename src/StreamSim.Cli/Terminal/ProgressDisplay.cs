using System.Diagnostics;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace StreamSim.Cli.Terminal;

/// <param name="Share">That is done.</param>
/// <param name="Headline">Goes beside the bar.</param>
/// <param name="Brief">Follows the headline where there is only one line.</param>
/// <param name="Details">Lines under the bar.</param>
internal sealed record Progress(double Share, string Headline, string Brief, IReadOnlyList<string> Details);

/// <summary>Shows progress on standard error: a live view on a terminal, and otherwise a line now and then.</summary>
internal static class ProgressDisplay
{
    private const int BarWidth = 24;

    /// <param name="firstLine">The seconds until the first plain line.</param>
    public static Task FollowAsync(Task running, Func<Progress> describe, double firstLine = 5)
    {
        var console =
            Console.IsErrorRedirected || Console.Out == Console.Error
                ? null
                : AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) });
        return console?.Profile.Capabilities.Ansi == true
            ? DrawAsync(console, running, describe)
            : WriteLinesAsync(running, describe, firstLine);
    }

    private static async Task WriteLinesAsync(Task running, Func<Progress> describe, double pause)
    {
        for (
            var elapsed = Stopwatch.StartNew();
            await Task.WhenAny(running, Task.Delay(TimeSpan.FromSeconds(pause))) != running;
            pause = Math.Clamp(elapsed.Elapsed.TotalSeconds / 4, 5, 300)
        )
        {
            var progress = describe();
            Messages.Line($"{100 * progress.Share,3:F0}%  {progress.Headline}{progress.Brief}");
        }
    }

    private static async Task DrawAsync(IAnsiConsole console, Task running, Func<Progress> describe)
    {
        Messages.Above = console;
        try
        {
            await console
                .Live(Text.Empty)
                .AutoClear(true)
                .StartAsync(async view =>
                {
                    // A hidden cursor would stay hidden after a kill.
                    console.Cursor.Show();
                    do
                    {
                        view.UpdateTarget(Render(describe()));
                    } while (await Task.WhenAny(running, Task.Delay(250)) != running);
                });
        }
        finally
        {
            Messages.Above = null;
        }
    }

    private static IRenderable Render(Progress progress)
    {
        var done = (int)Math.Clamp(progress.Share * BarWidth, 0, BarWidth);
        var bar = new Paragraph(new string('━', done), new Style(Color.Green))
            .Append(new string('─', BarWidth - done), new Style(Color.Grey))
            .Append($" {100 * progress.Share,3:F0}%  {progress.Headline}");
        return new Rows([bar, .. progress.Details.Select(line => new Text(Format.Printable(line)))]);
    }
}
