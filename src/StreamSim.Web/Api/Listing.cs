using System.Diagnostics;
using StreamSim.Store.Campaigns;
using StreamSim.Store.Live;
using StreamSim.Store.Runs;

namespace StreamSim.Web.Api;

/// <summary>The store at one moment.</summary>
/// <param name="Progress">The share that each running run has done.</param>
internal sealed record StoreState(
    List<RunSummary> Runs,
    IReadOnlyList<CampaignSummary> Campaigns,
    IReadOnlyDictionary<string, double> Progress
)
{
    public long Stamp { get; } =
        Runs.Aggregate(0L, (sum, run) =>
            sum
            + HashCode.Combine(
                run.Id,
                run.Status,
                run.Finished,
                run.Note,
                string.Concat(run.Tags!),
                Progress.GetValueOrDefault(run.Id)
            )
        ) + Campaigns.Sum(campaign => (long)HashCode.Combine(campaign.Id, campaign.Status));
}

/// <summary>One look at the store serves all browsers. The longer a look takes, the longer it serves.</summary>
internal sealed class Listing(RunStore store)
{
    private readonly Lock gate = new();
    private readonly Stopwatch age = new();
    private IReadOnlyList<StoredCampaign> campaigns = [];
    private StoreState? state;
    private TimeSpan life;

    public string Root => store.Root;

    /// <param name="isFresh">Whether it must be of now.</param>
    public StoreState State(bool isFresh = false)
    {
        lock (gate)
        {
            if (state is null || isFresh || age.Elapsed > life)
            {
                age.Restart();
                var runs = store.List();
                var byId = runs.ToDictionary(run => run.Id);
                campaigns = store.Campaigns(known: campaigns);
                state = new StoreState(
                    runs,
                    [.. campaigns.Select(campaign => campaign.Summarise(byId) with { Runs = null })],
                    runs.Where(run => run.Status == RunStatus.Running)
                        .ToDictionary(run => run.Id, run => (double)(LiveFiles.ReadStatus(run.Path!)?.Step ?? 0) / run.Steps)
                );
                life = TimeSpan.FromMilliseconds(300) + 15 * age.Elapsed;
            }

            return state;
        }
    }

    public StoredCampaign Campaign(string id) =>
        campaigns.FirstOrDefault(campaign => campaign.Id == id && Directory.Exists(campaign.Folder))
        ?? store.CampaignWith(id)
        ?? throw new NotFoundException($"There is no campaign {id} in this store.");
}
