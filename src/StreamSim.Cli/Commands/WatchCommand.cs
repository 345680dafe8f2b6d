using System.CommandLine;
using System.Diagnostics;
using StreamSim.Cli.Terminal;
using StreamSim.Store.Campaigns;
using StreamSim.Store.Live;
using StreamSim.Store.Runs;
using static StreamSim.Cli.Commands.CommonOptions;

namespace StreamSim.Cli.Commands;

internal sealed class WatchCommand : Command
{
    public WatchCommand()
        : base("watch", "Follow a run or a campaign of another process to its end; Ctrl-C leaves it running")
    {
        Add(Run);
        SetAction(async parsed =>
        {
            var store = parsed.OpenStore(isReadOnly: true);
            var (status, outcome) = await (
                store.FindCampaign(parsed.GetRequiredValue(Run)) is { } campaign
                    ? FollowAsync(store, campaign)
                    : FollowAsync(store.Open(parsed.GetRequiredValue(Run)))
            );
            Console.WriteLine(Format.Printable(outcome));
            return status == RunStatus.Completed ? ExitCodes.Done : ExitCodes.Failed;
        });
    }

    private static async Task<(RunStatus, string)> FollowAsync(StoredRun stored)
    {
        var (run, live) = (stored.Summary, LiveFiles.ReadStatus(stored.Folder));
        Messages.Line(
            $"Run {run.Id} ({Format.Printable(run.Name)}): {Format.Count(run.Elements, "element")}, {Format.Count(run.Steps, "step")}"
        );
        await PollAsync(
            () => run.Status,
            () => RunView.Describe(live),
            () =>
            {
                var warned = live?.Warning;
                (run, live) = (new StoredRun(stored.Folder).Summary, LiveFiles.ReadStatus(stored.Folder));
                if (live?.Warning is { } warning && warning != warned)
                {
                    Messages.Warning(warning);
                }
            }
        );
        return (
            run.Status,
            $"Run {run.Id} is {run.Status.Word()}, with {run.StoredSamples:N0} of {run.Samples:N0} samples stored{(run.Error is null ? "." : $": {run.Error}")}"
        );
    }

    /// <summary>The time left comes from the members' progress since watching began.</summary>
    private static async Task<(RunStatus, string)> FollowAsync(RunStore store, StoredCampaign stored)
    {
        static double ShareOf(CampaignSummary now) =>
            (
                now.Completed
                + now.Failed
                + now.Runs!.Where(run => run.Status == RunStatus.Running)
                    .Sum(run => (double)(LiveFiles.ReadStatus(run.Path!)?.Step ?? 0) / run.Steps)
            ) / now.Members;

        var (campaign, elapsed) = (store.Summarise(stored), Stopwatch.StartNew());
        var (first, share) = (ShareOf(campaign), ShareOf(campaign));
        Messages.Line($"Campaign {campaign.Id} ({Format.Printable(campaign.Name)})");
        await PollAsync(
            () => campaign.Status,
            () =>
                new Progress(
                    share,
                    Format.Tally(campaign)
                        + (
                            share > first
                                ? $", {Format.Duration(elapsed.Elapsed.TotalSeconds * (1 - share) / (share - first))} left"
                                : ""
                        ),
                    "",
                    []
                ),
            () => share = ShareOf(campaign = store.Summarise(stored))
        );
        return (campaign.Status, $"Campaign {campaign.Id} is {campaign.Status.Word()}: {Format.Tally(campaign)}.");
    }

    /// <summary>A look that takes long is followed by a longer pause, so that watching takes little from the run.</summary>
    private static async Task PollAsync(Func<RunStatus> status, Func<Progress> describe, Action look)
    {
        var polling = Task.Run(async () =>
        {
            for (var took = new Stopwatch(); status() == RunStatus.Running; took.Stop())
            {
                await Task.Delay(TimeSpan.FromMilliseconds(300) + 10 * took.Elapsed);
                took.Restart();
                look();
            }
        });
        await ProgressDisplay.FollowAsync(polling, describe, firstLine: 0.1);
        await polling;
    }
}
