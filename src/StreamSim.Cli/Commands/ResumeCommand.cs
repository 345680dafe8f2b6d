using System.CommandLine;
using StreamSim.Cases;
using StreamSim.Cli.Terminal;
using StreamSim.Numerics.Harmonics;
using StreamSim.Numerics.Modes;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Runtime;
using StreamSim.Runtime.Campaigns;
using StreamSim.Store.Campaigns;
using StreamSim.Store.Runs;
using static StreamSim.Cli.Commands.CommonOptions;

namespace StreamSim.Cli.Commands;

internal sealed class ResumeCommand : Command
{
    private readonly Option<double?> end = Time("--end", "Go on to this later time, even if the run has finished");

    public ResumeCommand()
        : base("resume", "Continue a run from its last checkpoint, or finish a campaign")
    {
        Add(Run);
        Array.ForEach([end, .. ComputeOptions], Add);
        SetAction(ExecuteAsync);
    }

    private static async Task<int> FinishAsync(ParseResult parsed, RunStore store, StoredCampaign campaign)
    {
        var (session, diagnostics) = (new CampaignSession(parsed), new Diagnostics());
        using var ownership = campaign.Own(store.Disk);
        if (CampaignPlan.Of(campaign, store, parsed.NewSetup(), parsed.ThreadCount(), diagnostics) is not { } plan)
        {
            Messages.Report(diagnostics);
            return ExitCodes.BadInput;
        }

        return session.Conclude(await session.ExecuteAsync(store, plan, () => (campaign, ownership)));
    }

    private async Task<int> ExecuteAsync(ParseResult parsed)
    {
        var store = parsed.OpenStore();
        if (
            (parsed.GetValue(end) is null ? store.FindCampaign(parsed.GetRequiredValue(Run)) : parsed.NamedCampaign(store)) is
            { } campaign
        )
        {
            return parsed.GetValue(end) is null
                ? await FinishAsync(parsed, store, campaign)
                : throw new UsageException("--end extends one run; for a campaign, sweep again with a later time.end");
        }

        var session = new RunSession(parsed);
        var wasDamaged = false;
        using var writer = RunRecovery.Reopen(store, parsed.GetRequiredValue(Run), damage =>
        {
            wasDamaged = true;
            Messages.Warning(damage);
        });
        var run = writer.Summary;
        var isTransient = run.Study is not (HarmonicSolver.Study or ModeSolver.Study);
        if (parsed.GetValue(end) is not null && !isTransient)
        {
            throw new UsageException(
                "--end extends a transient run; any other must be run again, with more frequencies or modes or a later time.end"
            );
        }

        var stored = RunMember.GridOf(run);
        var grid = parsed.GetValue(end) is { } time
            ? stored with
            {
                Samples = TimeGrid.Fit(time, stored.Interval, stored.Step).Samples,
            }
            : stored;
        if (grid.Samples < stored.Samples || grid.Samples > 1e11 / grid.StepsPerSample)
        {
            throw new UsageException($"--end can only extend a run, by up to 1e11 steps, and this one ends at {stored.End:G9} s");
        }

        if (run.Status == RunStatus.Completed && grid == stored)
        {
            if (writer.Manifest.Peaks is null)
            {
                await writer.FinishAsync(summary => summary);
            }

            var state = wasDamaged ? "needs no more computing" : "is complete and whole";
            Messages.Note($"run {run.Id} {state}{(isTransient ? "; --end extends it" : "")}");
            return session.Conclude(run);
        }

        if (run.ProductVersion != RunMember.ProductVersion)
        {
            Messages.Note($"the run was started by StreamSim {run.ProductVersion}, and this is {RunMember.ProductVersion}");
        }

        // The case's warnings were given when the run began.
        var diagnostics = new Diagnostics();
        if (
            CaseLoader.Load(
                Path.Combine(writer.Folder, StoredRun.CaseFile),
                [],
                parsed.ThreadCount(),
                diagnostics,
                grid,
                parsed.NewSetup()
            )
            is not { } problem
        )
        {
            Messages.Report(diagnostics);
            return ExitCodes.BadInput;
        }

        return await session.ExecuteAsync(() => new RunMember(problem, writer));
    }
}
