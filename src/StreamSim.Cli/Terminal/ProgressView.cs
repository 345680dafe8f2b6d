using System.Diagnostics;
using Spectre.Console;
using StreamSim.Runtime;
using StreamSim.Store.Runs;

namespace StreamSim.Cli.Terminal;

/// <summary>Shows a run's progress on standard error: a bar on a terminal, and otherwise a line now and then.</summary>
internal sealed class ProgressView(RunSummary run) : IRunObserver
{
    private readonly Stopwatch elapsed = Stopwatch.StartNew();
    private Sighting? first;
    private volatile Sighting latest = new(0, 0);

    /// <summary>Only notes the progress, so that a blocked terminal cannot hold the run up.</summary>
    public void Advance(RunProgress progress)
    {
        latest = new Sighting(Math.Min(progress.Step, run.Steps), elapsed.Elapsed.TotalSeconds);
        first ??= latest.Step > 0 ? latest : null;
    }

    public void Warn(string message) => Messages.Warning(message);

    public Task FollowAsync(Task running) => Console.IsErrorRedirected ? WriteLinesAsync(running) : DrawBarAsync(running);

    private async Task WriteLinesAsync(Task running)
    {
        while (
            await Task.WhenAny(running, Task.Delay(TimeSpan.FromSeconds(Math.Clamp(elapsed.Elapsed.TotalSeconds / 4, 5, 300))))
            != running
        )
        {
            Messages.Line($"{100.0 * latest.Step / run.Steps,3:F0}%  {Describe()}");
        }
    }

    private Task DrawBarAsync(Task running)
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) });
        return console
            .Progress()
            .AutoClear(true)
            .AutoRefresh(false)
            .Columns(new ProgressBarColumn { Width = 24 }, new PercentageColumn(), new TaskDescriptionColumn())
            .StartAsync(async context =>
            {
                var bar = context.AddTask("starting", maxValue: run.Steps);
                do
                {
                    (bar.Value, bar.Description) = (latest.Step, Describe());
                    context.Refresh();
                } while (await Task.WhenAny(running, Task.Delay(200)) != running);
            });
    }

    private string Describe()
    {
        var now = latest;
        var rate = first is { } start && now.Step > start.Step ? (now.Step - start.Step) / (now.Seconds - start.Seconds) : 0;
        return $"step {now.Step:N0} of {run.Steps:N0}, t = {Format.Si(now.Step * run.TimeStep, "s")}"
            + (rate > 0 ? $", {Format.Duration((run.Steps - now.Step) / rate)} left" : "");
    }

    private sealed record Sighting(long Step, double Seconds);
}
