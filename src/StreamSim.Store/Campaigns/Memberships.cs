using StreamSim.Store.Files;
using StreamSim.Store.Runs;

namespace StreamSim.Store.Campaigns;

/// <summary>A value that a run has for a sweep parameter.</summary>
/// <param name="SetBy">The campaigns that give it this value.</param>
internal sealed record RunParameter(string Run, string Name, ParameterValue Value, List<string> SetBy);

/// <summary>
/// Which runs belong to which campaigns, and with what values. Campaigns that share a run may use one label for different
/// keys, so each campaign's manifest is the truth for its own values. A run's labels hold only the newest value of each.
/// </summary>
internal sealed class Memberships(RunStore store)
{
    private readonly Dictionary<string, Roll?> rolls = [];

    /// <summary>One for each label, or several where the run's campaigns disagree.</summary>
    public IEnumerable<RunParameter> ParametersOf(RunSummary run)
    {
        var given = (run.Campaigns ?? [])
            .SelectMany(campaign => ValuesIn(campaign, run.Id).Select(pair => (Campaign: campaign, pair.Key, pair.Value)))
            .GroupBy(item => (item.Key, item.Value), item => item.Campaign)
            .Select(same => new RunParameter(run.Id, same.Key.Key, same.Key.Value, [.. same]))
            .ToList();

        // The labels keep the values of campaigns that have been deleted or cannot be read.
        return given.Concat(
            run.Parameters!.ExceptBy(given.Select(parameter => parameter.Name), pair => pair.Key)
                .Select(pair => new RunParameter(run.Id, pair.Key, pair.Value, []))
        );
    }

    /// <summary>Deletes the runs that are only this campaign's, frees the others of it, and counts the first.</summary>
    public int Dissolve(string campaign)
    {
        var others = OwnedFolder.In(store.CampaignsFolder).Where(other => other != campaign).ToHashSet();
        var listedElsewhere = others.SelectMany(other => RollOf(other)?.Members.Keys.ToList() ?? []).ToHashSet();
        var members =
            RollOf(campaign)?.Members.Keys.ToList()
            ?? [.. store.List().Where(run => run.Campaigns!.Contains(campaign)).Select(run => run.Id)];
        var removed = 0;
        foreach (var id in members.Where(store.Has))
        {
            // The labels speak for a campaign whose own list cannot be read.
            var labels = StoredRun.ReadLabels(store.FolderOf(id), store.Warn);
            if (labels.IsMemberOnly && !listedElsewhere.Contains(id) && !labels.Campaigns.Any(others.Contains))
            {
                OwnedFolder.Delete(store.Disk, store.FolderOf(id));
                removed++;
            }
            else
            {
                store.Label(id, old => Without(campaign, id, old));
            }
        }

        return removed;
    }

    /// <summary>Makes every member's labels agree with the campaigns that list it.</summary>
    public void MendLabels()
    {
        var listings = Enumerable
            .Reverse(store.Campaigns())
            .SelectMany(campaign => campaign.Manifest.Members.Select(member => (member.Run, campaign.Id)))
            .ToLookup(listing => listing.Run, listing => listing.Id);
        foreach (var run in listings.Where(run => store.Has(run.Key)))
        {
            store.Label(run.Key, old =>
                WithTheirValues(run.Key, old with { Campaigns = [.. old.Campaigns.Union(run)] }) is var mended
                && mended.Campaigns.Count == old.Campaigns.Count
                && !mended.Parameters.Except(old.Parameters).Any()
                    ? old
                    : mended
            );
        }
    }

    /// <summary>A run that is left in no campaign keeps its values, which still describe it.</summary>
    private RunLabels Without(string campaign, string run, RunLabels labels)
    {
        var left = labels with { Campaigns = [.. labels.Campaigns.Where(other => other != campaign)] };
        var dropped = left.Campaigns.Count == 0 ? [] : ValuesIn(campaign, run).Select(pair => pair.Key);
        return WithTheirValues(run, left with { Parameters = left.Parameters.ExceptBy(dropped, pair => pair.Key).ToDictionary() });
    }

    private RunLabels WithTheirValues(string run, RunLabels labels) =>
        labels with
        {
            Parameters = labels
                .Campaigns.Reverse()
                .SelectMany(campaign => ValuesIn(campaign, run))
                .Concat(labels.Parameters)
                .DistinctBy(pair => pair.Key)
                .ToDictionary(),
        };

    private IEnumerable<KeyValuePair<string, ParameterValue>> ValuesIn(string campaign, string run) =>
        RollOf(campaign) is { } roll && roll.Members.TryGetValue(run, out var member) ? roll.Manifest.ValuesOf(member) : [];

    /// <summary>Null if the campaign is gone or damaged.</summary>
    private Roll? RollOf(string campaign)
    {
        if (!rolls.TryGetValue(campaign, out var roll))
        {
            try
            {
                roll = store.CampaignWith(campaign)?.Manifest is { } manifest
                    ? new Roll(manifest, manifest.Members.ToDictionary(member => member.Run))
                    : null;
            }
            catch (DamagedFileException fault)
            {
                store.Warn(fault.Message);
            }

            rolls[campaign] = roll;
        }

        return roll;
    }

    /// <param name="Members">By the id of their run.</param>
    private sealed record Roll(CampaignManifest Manifest, Dictionary<string, CampaignMember> Members);
}
