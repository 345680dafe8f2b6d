using System.Collections.Concurrent;
using StreamSim.Store.Files;
using StreamSim.Store.Runs;

namespace StreamSim.Store.Campaigns;

/// <summary>A value that a run has for a sweep parameter.</summary>
/// <param name="SetBy">The campaigns that give the run this value.</param>
internal sealed record RunParameter(string Run, string Name, ParameterValue Value, List<string> SetBy);

/// <summary>
/// Which runs belong to which campaigns, and with what values. Campaigns that share a run may use one label for different
/// keys, so each campaign's manifest is the truth for its own values. A run's labels hold only the newest value of each.
/// </summary>
internal sealed class Memberships(RunStore store)
{
    private static readonly Dictionary<string, ParameterValue> NoValues = [];

    /// <summary>A campaign's manifest never changes, so it is read once.</summary>
    private readonly ConcurrentDictionary<string, Roster?> rosters = [];

    /// <summary>One for each label, or several where the run's campaigns disagree.</summary>
    public List<RunParameter> ParametersOf(RunSummary run)
    {
        var parameters = run.Campaigns!.SelectMany(campaign =>
                ValuesIn(campaign, run.Id).Select(pair => (Campaign: campaign, Name: pair.Key, pair.Value))
            )
            .GroupBy(given => (given.Name, given.Value), given => given.Campaign)
            .Select(same => new RunParameter(run.Id, same.Key.Name, same.Key.Value, [.. same]))
            .ToList();

        // The labels keep the values of campaigns that have been deleted or cannot be read.
        var others = run.Parameters!.Where(pair => !parameters.Exists(given => given.Name == pair.Key)).ToList();
        parameters.AddRange(others.Select(pair => new RunParameter(run.Id, pair.Key, pair.Value, [])));
        return parameters;
    }

    /// <summary>A run's summary with the right values, and with each campaign's own if they disagree.</summary>
    public RunSummary SummaryOf(StoredRun run)
    {
        var (id, campaigns) = (run.Summary.Id, run.Labels.Campaigns);
        var summary = run.Summary with { Parameters = Corrected(id, run.Labels).Parameters };
        if (campaigns.Count < 2 || ParametersOf(summary).Count == summary.Parameters.Count)
        {
            return summary;
        }

        var byCampaign = campaigns.Distinct().ToDictionary(campaign => campaign, campaign => ValuesIn(campaign, id));
        return summary with { ParametersByCampaign = byCampaign };
    }

    public RunLabels Corrected(string run, RunLabels labels) =>
        labels.MayHaveStaleValues ? WithCampaignValues(run, labels) : labels;

    /// <summary>Deletes the runs that only this campaign has, and returns how many. The others cease to be its members.</summary>
    public int Dissolve(string campaign)
    {
        var others = OwnedFolder.In(store.CampaignsFolder).Where(other => other != campaign).ToHashSet();
        var listedElsewhere = others.Select(RosterOf).OfType<Roster>().SelectMany(roster => roster.Members.Keys).ToHashSet();

        // The runs' labels speak for a campaign whose own list cannot be read.
        var members = RosterOf(campaign)?.Members.Keys.ToHashSet()
            ?? [.. store.List().Where(run => run.Campaigns!.Contains(campaign)).Select(run => run.Id)];
        var removed = 0;
        foreach (var id in members.Where(store.Has))
        {
            var labels = StoredRun.ReadLabels(store.FolderOf(id), store.Warn);
            if (labels.IsMemberOnly && !listedElsewhere.Contains(id) && !labels.Campaigns.Any(others.Contains))
            {
                OwnedFolder.Retire(store.Disk, store.FolderOf(id));
                removed++;
            }
            else
            {
                store.Label(id, old => Without(campaign, id, old));
            }
        }

        OwnedFolder.Purge(store.Disk, store.RunsFolder, members);
        return removed;
    }

    /// <summary>Makes every member's labels agree with the campaigns that list it.</summary>
    public void MendLabels()
    {
        var listings = store
            .Campaigns()
            .OrderBy(campaign => campaign.Manifest.Created)
            .SelectMany(campaign => campaign.Manifest.Members.Select(member => (member.Run, Campaign: campaign.Id)))
            .ToLookup(listing => listing.Run, listing => listing.Campaign);
        foreach (var campaigns in listings.Where(campaigns => store.Has(campaigns.Key)))
        {
            var id = campaigns.Key;
            store.Label(id, old =>
                campaigns.All(old.Campaigns.Contains)
                    ? old
                    : WithCampaignValues(id, old with { Campaigns = [.. old.Campaigns.Union(campaigns)] })
            );
        }
    }

    /// <summary>A run that is left in no campaign keeps its values, which still describe it.</summary>
    private RunLabels Without(string campaign, string run, RunLabels labels)
    {
        var left = labels with { Campaigns = [.. labels.Campaigns.Where(other => other != campaign)] };
        if (left.Campaigns.Count == 0)
        {
            return left;
        }

        var kept = left.Parameters.ExceptBy(ValuesIn(campaign, run).Keys, pair => pair.Key).ToDictionary();
        return WithCampaignValues(run, left with { Parameters = kept });
    }

    /// <summary>Each label takes its value from the newest of the run's campaigns that has it.</summary>
    private RunLabels WithCampaignValues(string run, RunLabels labels)
    {
        var newestFirst = labels.Campaigns.Reverse().SelectMany(campaign => ValuesIn(campaign, run));
        return labels with { Parameters = newestFirst.Concat(labels.Parameters).DistinctBy(pair => pair.Key).ToDictionary() };
    }

    private IReadOnlyDictionary<string, ParameterValue> ValuesIn(string campaign, string run) =>
        RosterOf(campaign) is { } roster && roster.Members.TryGetValue(run, out var member)
            ? roster.Manifest.ValuesOf(member).ToDictionary()
            : NoValues;

    /// <summary>Null if the campaign is gone or damaged.</summary>
    private Roster? RosterOf(string campaign) => rosters.GetOrAdd(campaign, ReadRoster);

    private Roster? ReadRoster(string campaign)
    {
        try
        {
            return store.CampaignWith(campaign)?.Manifest is { } manifest
                ? new Roster(manifest, manifest.Members.DistinctBy(member => member.Run).ToDictionary(member => member.Run))
                : null;
        }
        catch (DamagedFileException fault)
        {
            store.Warn(fault.Message);
            return null;
        }
    }

    /// <param name="Members">By the id of their run.</param>
    private sealed record Roster(CampaignManifest Manifest, Dictionary<string, CampaignMember> Members);
}
