using System.CommandLine;
using StreamSim.Cli.Terminal;
using StreamSim.Runtime.Campaigns;
using StreamSim.Store.Campaigns;
using StreamSim.Store.Runs;
using static StreamSim.Cli.Commands.CommonOptions;

namespace StreamSim.Cli.Commands;

/// <summary>What the commands that run a campaign share: the actors, the signals, the progress and the last words.</summary>
internal sealed class CampaignSession(ParseResult parsed)
{
    private readonly Engine engine = new(parsed);

    /// <summary>Returns the campaign as it ends, and the exit code for that.</summary>
    /// <param name="open">Gives its folder, once signals are handled.</param>
    public async Task<(CampaignSummary Summary, int Code)> ExecuteAsync(
        RunStore store,
        CampaignPlan plan,
        Func<(StoredCampaign Campaign, IDisposable Ownership)> open
    )
    {
        await engine.ReadyAsync();
        using var interruption = new Interruption();
        var (campaign, ownership) = open();
        using (ownership)
        {
            Messages.Line(
                $"Campaign {campaign.Id} ({Format.Printable(plan.Manifest.Name)}): {Format.Count(plan.Members.Count, "member")}"
                    + (plan.Reused > 0 ? $", of which the store has {plan.Reused:N0}" : "")
            );
            var view = new CampaignView();
            await engine.FollowAsync(host =>
                (
                    Task.Run(
                        new CampaignRun(host, store, campaign, plan, parsed.GetValue(Partitions), view, interruption.Token)
                        {
                            Cluster = engine.Cluster,
                        }.ExecuteAsync
                    ),
                    view.Describe
                )
            );
        }

        var summary = store.Summarise(campaign) with { Reused = plan.Reused };
        return (
            summary,
            summary.Status == RunStatus.Completed ? ExitCodes.Done
            : interruption.Token.IsCancellationRequested ? interruption.ExitCode
            : ExitCodes.Failed
        );
    }

    public int Conclude((CampaignSummary Summary, int Code) outcome)
    {
        var (campaign, store) = (outcome.Summary, parsed.StoreSuffix());
        if (parsed.GetValue(Json))
        {
            WriteJson(campaign, StoreJson.Default.CampaignSummary);
        }

        var view =
            campaign.Runs?.Any(run => run.HasModes()) == true ? "modes"
            : campaign.Runs?.Any(run => run.HasResponses()) == true ? "responses"
            : "peaks";
        string[] lines =
        [
            $"{Format.Tally(campaign)}.",
            "Next:",
            campaign.Status == RunStatus.Completed ? "" : $"  streamsim resume {campaign.Id}{store}",
            $"  streamsim show {campaign.Id}{store}",
            campaign.Completed == 0
                ? ""
                : $"  streamsim plot {campaign.Id} {(view == "peaks" ? "--measure peak " : "")}--output {view}.png{store}",
            campaign.Completed == 0 ? "" : $"  streamsim query \"SELECT * FROM parameters JOIN {view} USING (run_id)\"{store}",
        ];
        (parsed.GetValue(Json) ? Console.Error : Console.Out).WriteLine(string.Join('\n', lines.Where(line => line.Length > 0)));
        return outcome.Code;
    }
}
