using System.CommandLine;
using System.Diagnostics;
using StreamSim.Cases.Harmonics;
using StreamSim.Cases.Modes;
using StreamSim.Cli.Plots;
using StreamSim.Cli.Terminal;
using StreamSim.Numerics.Kernels;
using StreamSim.Runtime;
using StreamSim.Runtime.Clustering.Submitting;
using StreamSim.Store.Files;
using StreamSim.Store.Runs;
using StreamSim.Store.Traces;
using static StreamSim.Cli.Commands.CommonOptions;

namespace StreamSim.Cli.Commands;

/// <summary>
/// What <c>run</c> and <c>resume</c> share: the actors, the signals, the progress, the picture and the last words.
/// </summary>
internal sealed class RunSession(ParseResult parsed)
{
    private readonly Stopwatch whole = Stopwatch.StartNew();
    private readonly Engine engine = new(parsed);

    /// <param name="open">
    /// Gives the run's folder. It is called once signals are handled, so that one cannot leave it unmarked.
    /// </param>
    public async Task<int> ExecuteAsync(Func<RunMember> open)
    {
        await engine.ReadyAsync();
        using var interruption = new Interruption();
        var member = open();
        using var writer = member.Writer;
        var (summary, warmingUp) = (writer.Summary, Task.CompletedTask);
        try
        {
            await engine.FollowAsync(host =>
            {
                var run = new RunDriver(VenueOn(host, member.FusedBits()), [member], whole);
                warmingUp = run.Summary.Partitions < Environment.ProcessorCount ? Task.Run(Figure.WarmUp) : warmingUp;
                Messages.Line(Opening(member, run.Summary));
                return (Task.Run(async () => summary = (await run.ExecuteAsync(new RunView(), interruption.Token))[0]), () =>
                    RunView.Describe(run.Status)
                );
            });
        }
        finally
        {
            // The process must not exit while native code draws. A fault there comes again with the picture.
            await warmingUp.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        if (summary.Status == RunStatus.Completed)
        {
            await DrawPictureAsync(new StoredRun(writer.Folder));
        }

        var code = Conclude(summary);
        return summary.Status == RunStatus.Interrupted ? interruption.ExitCode : code;
    }

    public int Conclude(RunSummary run)
    {
        var (output, store) = (parsed.GetValue(Json) ? Console.Error : Console.Out, parsed.StoreSuffix());
        var (picture, isComplete) = (StoredRun.PictureOf(run), run.Status == RunStatus.Completed);
        if (parsed.GetValue(Json))
        {
            WriteJson(run, StoreJson.Default.RunSummary);
        }

        if (run.Status == RunStatus.Failed)
        {
            Messages.Error($"run {run.Id} failed: {run.Error}");
        }

        if (run.HasModes() && run.StoredSamples > 0)
        {
            ModeListing.Write(new StoredRun(run.Path!), output);
        }

        string[] lines =
        [
            isComplete
                ? $"Completed in {Format.Duration(run.SetupSeconds + run.LoopSeconds)}."
                : $"Stopped with {run.StoredSamples:N0} of {run.Samples:N0} {(run.HasModes() ? "modes" : "samples")} stored.",
            $"  results  {Format.Near(run.Path!)}",
            isComplete && File.Exists(picture) ? $"  picture  {Format.Near(picture)}" : "",
            "Next:",
            $"  streamsim {(isComplete || (run.HasModes() && run.Status == RunStatus.Failed) ? "show" : "resume")} {run.Id}{store}",
            run.StoredSamples == 0 || run.IsProfile() ? ""
            : !run.HasTraces()
                ? $"  streamsim query \"SELECT * FROM {(run.HasModes() ? "modes" : "responses")} WHERE run_id = '{run.Id}'\"{store}"
            : Directory.Exists(Path.Combine(run.Path!, "snapshots"))
                ? $"  streamsim plot {run.Id} --kind snapshot --output snapshot.png{store}"
            : $"  streamsim plot {run.Id} --kind spectrum --output spectrum.png{store}",
            run.StoredSamples == 0
                ? ""
                : $"  streamsim export {run.Id} --format csv --output {(run.HasModes() ? "modes" : "traces")}.csv{store}",
        ];
        output.WriteLine(string.Join('\n', lines.Where(line => line.Length > 0)));
        return isComplete ? ExitCodes.Done : ExitCodes.Failed;
    }

    private static string Opening(RunMember member, RunSummary run)
    {
        var work = member.Problem switch
        {
            _ when run.IsProfile() => "steady",
            ModesCase modes => Format.Sought(modes),
            HarmonicCase harmonic => Format.Band(harmonic.Solved),
            _ => $"{Format.Count(run.Steps, "step")} of {Format.Si(run.TimeStep, "s")}",
        };
        return $"Run {run.Id} ({Format.Printable(run.Name)}): {Format.Count(run.Elements, "element")}, {work}"
            + $", {Format.Count(run.Partitions, "partition")}"
            + (run.Nodes is { } nodes ? $" on {Format.Count(nodes.Count, "node")}" : "")
            + (member.Writer.Manifest.Checkpoints is [.., var last] ? $"; its last checkpoint is at step {last.Step:N0}" : "");
    }

    /// <param name="fusedBits">Null unless the run is a member that goes on as it began, in a lane of vectors so wide.</param>
    private IVenue VenueOn(SimulationHost host, int? fusedBits) =>
        engine.Cluster is { } cluster
            ? new ClusterVenue(host, cluster, parsed.GetValue(Partitions))
            : new LocalVenue(
                host,
                parsed.GetValue(Partitions) ?? host.Threads,
                [.. Enumerable.Range(0, host.Threads)],
                fusedBits ?? VectorWidth.Widest
            )
            {
                IsFused = fusedBits is not null,
            };

    /// <summary>The picture is a courtesy: whatever goes wrong with it, the run has succeeded.</summary>
    private static async Task DrawPictureAsync(StoredRun run)
    {
        try
        {
            var figure = await TraceFigures.OverviewAsync(TraceReader.Of(run));
            SystemDisk.Instance.WriteDurably(StoredRun.PictureOf(run.Summary), figure.WritePng);
        }
        catch (Exception fault)
        {
            Messages.Warning($"the run is stored, but its picture could not be drawn: {fault.GetBaseException().Message}");
        }
    }
}
