using System.Diagnostics;
using Spectre.Console;

namespace StreamSim.Cli.Terminal;

/// <summary>Shows progress on standard error: a bar on a terminal, and otherwise a line now and then.</summary>
internal static class ProgressDisplay
{
    /// <param name="describe">Gives the share that is done, and a line about it.</param>
    public static Task FollowAsync(Task running, Func<(double Share, string Text)> describe) =>
        Console.IsErrorRedirected ? WriteLinesAsync(running, describe) : DrawBarAsync(running, describe);

    private static async Task WriteLinesAsync(Task running, Func<(double Share, string Text)> describe)
    {
        for (var elapsed = Stopwatch.StartNew(); await Task.WhenAny(running, Task.Delay(TimeSpan.FromSeconds(Math.Clamp(elapsed.Elapsed.TotalSeconds / 4, 5, 300)))) != running;)
        {
            var (share, text) = describe();
            Messages.Line($"{100 * share,3:F0}%  {text}");
        }
    }

    private static Task DrawBarAsync(Task running, Func<(double Share, string Text)> describe)
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) });
        return console
            .Progress()
            .AutoClear(true)
            .AutoRefresh(false)
            .Columns(new ProgressBarColumn { Width = 24 }, new PercentageColumn(), new TaskDescriptionColumn())
            .StartAsync(async context =>
            {
                var bar = context.AddTask("starting", maxValue: 1);
                do
                {
                    (bar.Value, bar.Description) = describe();
                    context.Refresh();
                } while (await Task.WhenAny(running, Task.Delay(200)) != running);
            });
    }
}
