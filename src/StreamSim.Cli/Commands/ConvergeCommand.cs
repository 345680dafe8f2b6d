using System.CommandLine;
using StreamSim.Cases;
using StreamSim.Cases.Inputs;
using StreamSim.Cases.Structures;
using StreamSim.Cases.Sweeps;
using StreamSim.Cli.Analysis;
using StreamSim.Cli.Terminal;
using StreamSim.Runtime.Campaigns;
using StreamSim.Store.Runs;
using static StreamSim.Cli.Commands.CommonOptions;

namespace StreamSim.Cli.Commands;

/// <summary>A campaign of one case on finer and finer meshes and steps, and the errors that follow from it.</summary>
internal sealed class ConvergeCommand : Command
{
    private readonly Option<int?> levels = Count(
        "--levels",
        "Cut elements and steps into 1, 2, … N parts [default: 3; 2 gives no order]",
        2,
        8
    );

    public ConvergeCommand()
        : base("converge", "Refine a case's mesh and step, and estimate each receiver's error and order")
    {
        Add(Case);
        Array.ForEach([levels, .. RunOptions], Add);
        SetAction(ExecuteAsync);
    }

    private static void Print(Convergence result)
    {
        Format.Table(
            result
                .Levels.Select(level =>
                    new[] { $"{level.Refine}", level.Run, $"{level.Elements:N0}", Format.Si(level.TimeStep, "s") }
                )
                .Prepend(["level", "run", "elements", "step"])
        );
        Console.WriteLine();
        Format.Table(
            result
                .Receivers.Select(receiver =>
                    (string[])
                        [
                            receiver.Receiver,
                            receiver.Quantity,
                            .. receiver.Errors.Select(Format.Percent),
                            receiver.Order?.ToString("F1") ?? Format.None,
                        ]
                )
                .Prepend([
                    "receiver",
                    "quantity",
                    "error as written",
                    .. result.Levels.Skip(1).Select(level => $"level {level.Refine}"),
                    "order",
                ])
        );
        if (result.Levels.Count > 2 && result.Receivers.Any(receiver => receiver.Order is null))
        {
            Messages.Note("without an order an error is rough: the trace is silent, at rounding level, or not yet converging");
        }
    }

    private async Task<int> ExecuteAsync(ParseResult parsed)
    {
        var (store, session, setup, diagnostics) = (
            parsed.OpenStore(),
            new CampaignSession(parsed),
            parsed.NewSetup(),
            new Diagnostics()
        );
        var plan = SweepOverLevels(parsed, setup, diagnostics) is { } sweep
            ? CampaignPlan.Of(sweep, store, setup, parsed.ThreadCount(), diagnostics)
            : null;
        if (!Messages.Report(diagnostics, plan))
        {
            return ExitCodes.BadInput;
        }

        var (summary, code) = await session.ExecuteAsync(store, plan, () => plan.Create(store));
        if (summary.Status != RunStatus.Completed)
        {
            Messages.Line("Not every level is complete. The same command goes on from here.");
            return code;
        }

        var result = await Convergence.OfAsync(summary.Id, [.. summary.Runs!.Select(run => new StoredRun(run.Path!))]);
        if (parsed.GetValue(Json))
        {
            WriteJson(result, AnalysisJson.Default.Convergence);
        }
        else
        {
            Print(result);
        }

        return ExitCodes.Done;
    }

    /// <summary>The first level is the case as it is written, and the others keep its sample times.</summary>
    private Sweep? SweepOverLevels(ParseResult parsed, SharedSetup setup, Diagnostics diagnostics)
    {
        var (path, found) = (parsed.GetRequiredValue(Case), new Diagnostics());
        string[] settings = [.. parsed.GetValue(Set) ?? [], "sweep = null", "output.snapshots = null"];
        if (CaseLoader.Load(path, settings, parsed.ThreadCount(), found, setup: setup) is not { Time: var time } written)
        {
            found.Items.ToList().ForEach(item => diagnostics.Add(item.Severity, item.Origin, item.Key, item.Message));
            return null;
        }

        if (written is not WaveCase)
        {
            throw new UsageException(
                written is FrequencyCase ? "converge is for the transient study; sweep mesh.refine, and compare the runs"
                : written is StructureCase
                    ? $"converge is for waves on a volume mesh; with method = {written.Outline.Method}, sweep time.step and the panels or the basis, and compare the runs"
                : "converge is for waves; for a steady flow, sweep mesh.box.elements and flow.viscosity"
            );
        }

        var own = (int)(
            Quantities.Any(ResolvedCase.SettingsOf(written.Resolved.Text, []).GetValueOrDefault("mesh.refine", "1")) ?? 1
        );
        settings = [.. settings, $"output.interval = {time.Interval}"];
        var parts = Enumerable.Range(1, parsed.GetValue(levels) ?? 3).ToList();

        // Cutting a distorted element can shorten its stable step by more than the same factor.
        string StepAt(int level) =>
            CaseLoader.Load(
                path,
                [.. settings, $"mesh.refine = {own * level}", $"time.step = {time.Step / level}"],
                parsed.ThreadCount(),
                new Diagnostics(),
                setup: setup
            )
                is null
                ? "auto"
                : $"{time.Step / level}";

        return Sweep.Load(
            path,
            [
                .. settings,
                "sweep.mode = zip",
                $"sweep.parameters.refine = {{ path = mesh.refine, values = [{string.Join(", ", parts.Select(level => own * level))}] }}",
                $"sweep.parameters.step = {{ path = time.step, values = [{string.Join(", ", parts.Select(StepAt))}] }}",
            ],
            setup,
            diagnostics
        );
    }
}
