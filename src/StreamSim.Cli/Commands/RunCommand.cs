using System.CommandLine;
using System.Diagnostics;
using StreamSim.Cli.Plots;
using StreamSim.Cli.Terminal;
using StreamSim.Runtime;
using StreamSim.Store;
using StreamSim.Store.Runs;
using StreamSim.Store.Traces;
using static StreamSim.Cli.Commands.CommonOptions;

namespace StreamSim.Cli.Commands;

internal sealed class RunCommand : Command
{
    public RunCommand()
        : base("run", "Run a case, and store its traces and a picture of them")
    {
        Add(Case);
        Add(Set);
        Add(Partitions);
        Add(Threads);
        Add(Json);
        SetAction(ExecuteAsync);
    }

    private static async Task<int> ExecuteAsync(ParseResult parsed)
    {
        var (setup, store) = (Stopwatch.StartNew(), parsed.OpenStore());
        var starting = Task.Run(() => new SimulationHost(parsed.ThreadCount()));
        if (parsed.LoadCase() is not { } problem)
        {
            return ExitCodes.BadInput;
        }

        using var interruption = new Interruption();
        using var run = new TransientRun(await starting, store, problem, parsed.GetValue(Partitions) ?? parsed.ThreadCount(), setup.Elapsed);
        var summary = run.Summary;
        Messages.Line($"Run {summary.Id} ({Format.Printable(summary.Name)}): {Format.Count(summary.Elements, "element")}, "
            + $"{Format.Count(summary.Steps, "step")} of {Format.Si(summary.TimeStep, "s")}, {Format.Count(summary.Partitions, "partition")}");

        var view = new ProgressView(summary);
        var running = run.ExecuteAsync(view.Observe, interruption.Token);
        await view.FollowAsync(running);
        summary = await running;
        var picture = summary.Status == RunStatus.Completed ? await DrawPictureAsync(new StoredRun(summary.Path!)) : null;
        if (parsed.GetValue(Json))
        {
            WriteJson(summary, StoreJson.Default.RunSummary);
        }

        Conclude(summary, picture, parsed.StoreSuffix(), parsed.GetValue(Json) ? Console.Error : Console.Out);
        return summary.Status switch { RunStatus.Completed => ExitCodes.Done, RunStatus.Interrupted => interruption.ExitCode, _ => ExitCodes.Failed };
    }

    /// <summary>The picture is a courtesy: whatever goes wrong with it, the run has succeeded.</summary>
    private static async Task<string?> DrawPictureAsync(StoredRun run)
    {
        try
        {
            var figure = await TraceFigures.OverviewAsync(TraceReader.Of(run));
            DurableFile.Write(run.PathOf(StoredRun.PictureFile), figure.WritePng);
            return run.PathOf(StoredRun.PictureFile);
        }
        catch (Exception fault)
        {
            Messages.Warning($"the run is stored, but its picture could not be drawn: {fault.GetBaseException().Message}");
            return null;
        }
    }

    private static void Conclude(RunSummary run, string? picture, string store, TextWriter output)
    {
        if (run.Status == RunStatus.Failed)
        {
            Messages.Error($"run {run.Id} failed: {run.Error}");
        }

        output.WriteLine(run.Status == RunStatus.Completed
            ? $"Completed in {Format.Duration(run.SetupSeconds + run.LoopSeconds)}."
            : $"Stopped with {run.StoredSamples:N0} of {run.Samples:N0} samples stored.");
        output.WriteLine($"  results  {Format.Near(run.Path!)}");
        if (picture is not null)
        {
            output.WriteLine($"  picture  {Format.Near(picture)}");
        }

        output.WriteLine("Next:");
        output.WriteLine($"  streamsim show {run.Id}{store}");
        output.WriteLine($"  streamsim plot {run.Id} --kind spectrum --output spectrum.png{store}");
        output.WriteLine($"  streamsim export {run.Id} --format csv --output traces.csv{store}");
    }
}
