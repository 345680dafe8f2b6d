using System.Diagnostics;
using StreamSim.Runtime;
using StreamSim.Store.Runs;

namespace StreamSim.Cli.Terminal;

/// <summary>Shows a run's progress on standard error: a bar on a terminal, and otherwise a line now and then.</summary>
internal sealed class RunView(RunSummary run) : IRunObserver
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

    public (double Share, string Text) Describe()
    {
        var now = latest;
        var rate = first is { } start && now.Step > start.Step ? (now.Step - start.Step) / (now.Seconds - start.Seconds) : 0;
        return ((double)now.Step / run.Steps, $"step {now.Step:N0} of {run.Steps:N0}, t = {Format.Si(now.Step * run.TimeStep, "s")}"
            + (rate > 0 ? $", {Format.Duration((run.Steps - now.Step) / rate)} left" : ""));
    }

    private sealed record Sighting(long Step, double Seconds);
}
